import { type Agreement, agree, ipsecMechanisms } from '../../auth/sec-agree.ts';
import type { Address, AuthField } from '../../sip/fields.ts';
import type { Message } from '../../sip/message.ts';
import { type Parameterised, readInteger, readParams, splitOutsideQuotes, unquote } from '../../sip/tokens.ts';
import type { Wire } from '../../trace/packet.ts';
import type { Auth } from '../../trace/setting.ts';
import { isSuccess } from './dialog.ts';
import type { Sent, TransactionFacts } from './transactions.ts';

export interface Registration {
  /** The REGISTER that last succeeded, and how it travelled. */
  readonly request: Message;
  readonly wire: Wire | undefined;
  readonly contact: Address | undefined;
  readonly serviceRoute: readonly Address[];
  /** The registered identity, and those of P-Associated-URI. */
  readonly identities: readonly Address[];
}

export interface Challenge {
  /** The REGISTER that was challenged. */
  readonly request: Message;
  readonly response: Message;
  /** The rows of WWW-Authenticate. */
  readonly fields: readonly AuthField[];
}

/** One set of four security associations (TS 33.203 §7.1). */
export interface SecurityAssociations extends Agreement {
  readonly securityServer: readonly Parameterised[];
}

export interface ReplacedAssociations extends SecurityAssociations {
  /** The time of the 2xx that established the next set. */
  readonly replacedAt: number | undefined;
}

export interface RegistrationFacts {
  /** The authentication that the messages so far show. */
  readonly seenAuth?: Auth | undefined;
  /** The UE's last REGISTER. */
  readonly previousRegister?: Message | undefined;
  /** The user name in its Authorization. */
  readonly privateId?: string | undefined;
  /** The final response to it. */
  readonly registerResponse?: Message | undefined;
  /** The last 401 to a REGISTER. */
  readonly challenge?: Challenge | undefined;
  /** The nonces that the network issued of late, oldest first. */
  readonly nonces?: readonly string[] | undefined;
  /** The Min-Expires of the last 423 to a REGISTER. */
  readonly minExpires?: number | undefined;
  readonly registration?: Registration | undefined;
  /** Agreed in the last challenge, and not yet confirmed by a 2xx. */
  readonly temporarySa?: SecurityAssociations | undefined;
  readonly establishedSa?: SecurityAssociations | undefined;
  /** The set that `establishedSa` replaced. */
  readonly oldSa?: ReplacedAssociations | undefined;
}

const KEPT_NONCES = 32;

/** What a REGISTER asks for each Contact: its own `expires`, or else the header's (RFC 3261 §10.2.1.1). */
export function requestedExpiries(register: Message): (number | undefined)[] {
  const header = register.integer('expires');
  return register.contacts.map(({ params }) => (params.has('expires') ? readInteger(params.get('expires')) : header));
}

export function isAka(field: AuthField): boolean {
  return /^AKAv/i.test(field.params.get('algorithm') ?? '');
}

/** Whether credentials turn a challenge down, for a bad MAC or with AUTS (RFC 3310 §3.4), or there are none. */
export function declines(credentials: AuthField | undefined): boolean {
  return !credentials?.params.get('response') || credentials.params.has('auts');
}

/** What a request of the UE shows of its authentication, before any challenge has. */
export function authShownBy(request: Message): Auth | undefined {
  const offersIpsec = (name: string): boolean => /ipsec-3gpp/i.test(request.header(name) ?? '');
  if (offersIpsec('security-client') || offersIpsec('security-verify')) return 'aka';
  if (request.method !== 'REGISTER') return undefined;
  return request.authFields('authorization').some(isAka) ? 'aka' : 'digest';
}

function withNonces(facts: RegistrationFacts, response: Message): RegistrationFacts {
  const info = response.header('authentication-info');
  if (info === undefined && response.status !== 401 && response.status !== 407) return facts;
  const challenges = [...response.authFields('www-authenticate'), ...response.authFields('proxy-authenticate')];
  const next = unquote(readParams(splitOutsideQuotes(info ?? '', ',')).get('nextnonce') ?? '');
  const issued = [...challenges.map(({ params }) => params.get('nonce') ?? ''), next].filter(Boolean);
  return { ...facts, nonces: [...(facts.nonces ?? []), ...issued].slice(-KEPT_NONCES) };
}

function challenged(request: Message, response: Message): RegistrationFacts {
  const fields = response.authFields('www-authenticate');
  const agreement = agree(ipsecMechanisms(request, 'Security-Client'), ipsecMechanisms(response, 'Security-Server'));
  return {
    ...(fields.length > 0 && { seenAuth: fields.some(isAka) ? 'aka' : 'digest' }),
    challenge: { request, response, fields },
    temporarySa: agreement && { ...agreement, securityServer: response.parameterised('security-server') },
  };
}

function accepted(
  facts: RegistrationFacts,
  request: Message,
  { message: response, time }: Sent,
  wire?: Wire,
): RegistrationFacts {
  const expiries = requestedExpiries(request);
  // RFC 3261 §10.2.3: without a Contact, a REGISTER only asks what is registered.
  if (expiries.length === 0) return {};
  const kept = expiries.findIndex((seconds) => seconds !== 0);
  if (kept < 0) return { registration: undefined, temporarySa: undefined, establishedSa: undefined, oldSa: undefined };
  const registration = {
    request,
    wire,
    contact: request.contacts[kept],
    serviceRoute: response.addresses('service-route'),
    identities: [...request.addresses('to'), ...response.addresses('p-associated-uri')],
  };
  // After a challenge that it declined, a UE goes on under the set that it had.
  const credentials = request.authFields('authorization')[0];
  const nonce = credentials?.params.get('nonce');
  const answered =
    !declines(credentials) && facts.challenge?.fields.some(({ params }) => params.get('nonce') === nonce);
  if (!facts.temporarySa || (facts.establishedSa && !answered)) return { registration, temporarySa: undefined };
  const oldSa = facts.establishedSa && { ...facts.establishedSa, replacedAt: time };
  return { registration, temporarySa: undefined, establishedSa: facts.temporarySa, oldSa };
}

/** What is known of the registration once this message has passed. `facts` is left as it is. */
export function afterMessage(facts: RegistrationFacts, sent: Sent, transaction: TransactionFacts): RegistrationFacts {
  const { from, message } = sent;
  if (from === 'ue') {
    if (!message.isRequest) return facts;
    const seenAuth = facts.seenAuth ?? authShownBy(message);
    if (message.method !== 'REGISTER') return seenAuth === facts.seenAuth ? facts : { ...facts, seenAuth };
    const privateId = message.authFields('authorization')[0]?.params.get('username');
    return { ...facts, seenAuth, previousRegister: message, privateId, registerResponse: undefined };
  }
  if ((message.status ?? 0) < 200) return facts;
  const { request, requestWire } = transaction;
  if (request?.method !== 'REGISTER') return withNonces(facts, message);
  return {
    ...withNonces(facts, message),
    ...(request === facts.previousRegister && { registerResponse: message }),
    ...(message.status === 401 && challenged(request, message)),
    ...(message.status === 423 && { minExpires: message.integer('min-expires') }),
    ...(isSuccess(message) && accepted(facts, request, sent, requestWire)),
  };
}
