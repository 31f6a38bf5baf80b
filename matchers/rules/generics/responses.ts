import { answerContactRules, contactPort } from '../addresses.ts';
import { contentRules } from '../body.ts';
import { allowCoversInvite, allowEventsPresent, answerHasCapabilities, optionsResponseRules } from '../capabilities.ts';
import { isResponse } from '../kind.ts';
import { answerInReliableResponse, sessionBodyRules } from '../offer-answer.ts';
import {
  recordRouteRules,
  respondsAtOnce,
  responseAddsToTag,
  responseCallId,
  responseRules,
  responsesShareToTag,
  responseToMatches,
  responseToUriMatches,
} from '../response.ts';
import { citing, type Generic, type Rule } from '../rule.ts';
import { sdpRules } from '../sdp.ts';
import { forKind } from './message.ts';

const dialogCallId = citing(responseCallId, ['RFC3261-8.1-10']);
const withSdp = [...contentRules, ...sessionBodyRules, ...sdpRules];

// Each of the three rules about To applies by whether the request had a tag, so every response gets them all.
function response(name: string, kind: Rule, rules: readonly Rule[]): Generic {
  return forKind(name, kind, [...responseRules, responseToMatches, responseToUriMatches, responseAddsToTag, ...rules]);
}

function okInDialog(method: string): Generic {
  return response(`generic_200-${method}`, isResponse(200, 200, method), [
    dialogCallId,
    responsesShareToTag,
    respondsAtOnce,
  ]);
}

export const notifyOk = okInDialog('NOTIFY');
export const byeOk = okInDialog('BYE');
export const cancelOk = response('generic_200-CANCEL', isResponse(200, 200, 'CANCEL'), [respondsAtOnce]);
export const failure = response('generic_3XX-6XX', isResponse(300, 699), [responsesShareToTag]);

// The profiles hold a 181 against this one too.
export const ringing = response('generic_180-INVITE', isResponse(101, 199, 'INVITE'), []);

export const inviteOk = response('generic_200-INVITE', isResponse(200, 200, 'INVITE'), [
  dialogCallId,
  responsesShareToTag,
  ...recordRouteRules,
  ...answerContactRules,
  citing(contactPort, [], { aka: ['TS24229-5.1-444'], digest: ['TS24229-5.1-445'] }),
  answerHasCapabilities,
  allowCoversInvite,
  allowEventsPresent,
  answerInReliableResponse,
  ...withSdp,
]);

export const optionsOk = response('generic_200-OPTIONS', isResponse(200, 200, 'OPTIONS'), [
  respondsAtOnce,
  ...optionsResponseRules,
  ...withSdp,
]);
