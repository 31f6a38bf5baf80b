import type { Evidence } from '../rules/evidence/evidence.ts';
import { declines, requestedExpiries } from '../rules/evidence/registration.ts';
import type { builtInGenerics } from '../rules/generics/index.ts';

type Name = keyof typeof builtInGenerics;

const ANY_MESSAGE = 'generic_sip_message';

function forRegister(evidence: Evidence): Name[] {
  const { message, credentials, registerResponse, registration, previousRegister } = evidence;
  const expiries = requestedExpiries(message);
  // RFC 3261 §10.2.3: it only asks what is registered.
  if (expiries.length === 0 && registration) return [ANY_MESSAGE];
  if (expiries.length > 0 && expiries.every((seconds) => seconds === 0)) return ['generic_de_REGISTER'];
  const keepsCallId = message.callId === previousRegister?.callId;
  const hasAnswer = !declines(credentials);
  if (registerResponse?.status === 401) {
    if (hasAnswer) return ['generic_Auth_REGISTER'];
    // No generic check is for a REGISTER that turns an AKA challenge down (TS 24.229 §5.1.1.5.3).
    if (evidence.auth === 'aka' && credentials?.params.get('nonce')) return [ANY_MESSAGE];
    if (keepsCallId && evidence.auth !== 'aka') return ['generic_Auth_REGISTER'];
  }
  const isUnderAgreement = message.has('security-verify');
  if (registration) {
    // After a restart or a failure a UE begins anew, and may do so under the SAs that it has.
    const looksLikeRefresh = evidence.auth === 'aka' ? isUnderAgreement && hasAnswer : keepsCallId;
    const goesOn = looksLikeRefresh && registerResponse?.status === 200;
    return goesOn ? ['generic_re_REGISTER'] : ['generic_REGISTER', 'generic_re_REGISTER'];
  }
  if (!hasAnswer && !isUnderAgreement) return ['generic_REGISTER'];
  return registerResponse
    ? ['generic_REGISTER', 'generic_Auth_REGISTER']
    : ['generic_re_REGISTER', 'generic_Auth_REGISTER'];
}

function forAck({ acknowledgedResponse: response }: Evidence): Name[] {
  if (!response) return ['generic_ACK', 'generic_ACK-non2XX'];
  return [(response.status as number) < 300 ? 'generic_ACK' : 'generic_ACK-non2XX'];
}

const outsideDialog = new Map<string, Name>([
  ['INVITE', 'generic_INVITE'],
  ['OPTIONS', 'generic_OPTIONS'],
]);
const insideDialog = new Map<string, Name>([
  ['INVITE', 'generic_re_INVITE'],
  ['SUBSCRIBE', 'generic_re_SUBSCRIBE'],
]);
const anywhere = new Map<string, Name>([
  ['BYE', 'generic_BYE'],
  ['CANCEL', 'generic_CANCEL'],
  ['PRACK', 'generic_PRACK'],
  ['UPDATE', 'generic_UPDATE'],
]);
const successes = new Map<string, Name>([
  ['INVITE', 'generic_200-INVITE'],
  ['BYE', 'generic_200-BYE'],
  ['CANCEL', 'generic_200-CANCEL'],
  ['NOTIFY', 'generic_200-NOTIFY'],
  ['OPTIONS', 'generic_200-OPTIONS'],
]);

function forRequest({ message }: Evidence, method: string): Name | undefined {
  const isInDialog = !!message.to?.tag;
  // The profiles know one event package, and what they ask of it does not hold for the others.
  if (method === 'SUBSCRIBE' && (message.event ?? 'reg') !== 'reg') return undefined;
  if (method === 'SUBSCRIBE' && !isInDialog) return 'generic_SUBSCRIBE';
  return anywhere.get(method) ?? (isInDialog ? insideDialog : outsideDialog).get(method);
}

function forResponse({ message, request }: Evidence, status: number): Name | undefined {
  const method = request?.method ?? message.cseq?.method ?? '';
  if (status >= 300 && status < 700) return 'generic_3XX-6XX';
  if (status === 200) return successes.get(method);
  return status > 100 && status < 200 && method === 'INVITE' ? 'generic_180-INVITE' : undefined;
}

/** The generic check for a message of a UE. Several, the likeliest first, when what came before does not settle it. */
export function genericsFor(evidence: Evidence): Name[] {
  const { method, status = 0 } = evidence.message;
  if (method === 'REGISTER') return forRegister(evidence);
  if (method === 'ACK') return forAck(evidence);
  return [(method ? forRequest(evidence, method) : forResponse(evidence, status)) ?? ANY_MESSAGE];
}
