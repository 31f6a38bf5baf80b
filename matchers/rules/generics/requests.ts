import {
  contactAsRegistered,
  contactPort,
  contactPortAsRegistered,
  contactUnchanged,
  oneSipContact,
  viaPort,
} from '../addresses.ts';
import { contentRules } from '../body.ts';
import { ackCseqMatchesInvite, cancelRules, failureAckRules } from '../cancel.ts';
import { allowEventsPresent, inviteAcceptsImsTypes, inviteCapabilityRules, optionsHasAccept } from '../capabilities.ts';
import { proxyCredentialsVerify } from '../credentials.ts';
import { dialogRouteSetAlone, dialogRules, prackRack, sequenceRules } from '../dialog.ts';
import { isAckFor, isRequest } from '../kind.ts';
import { mtsiRules } from '../mtsi.ts';
import { inviteHasOffer, sessionBodyRules } from '../offer-answer.ts';
import { requestLeavesOldSa, requestProtectionRules } from '../protection.ts';
import { fromHasTag, requestRules, requestUriMatchesTo, toHasNoTag } from '../request.ts';
import { preloadedRouteRules, sentToTopRoute } from '../route.ts';
import { citing, type Generic, generic, type Rule } from '../rule.ts';
import { sdpRules } from '../sdp.ts';
import { noSecAgree, secAgreeRequired, securityVerifyMirrors } from '../sec-agree.ts';
import { eventRules, preferredIdentityRegistered, refreshKeepsSubscription, regEventRules } from '../subscribe.ts';
import { cseqMethodMatches } from '../syntax.ts';
import { ownViaRules, viaRules } from '../via.ts';
import { forKind } from './message.ts';

const ownViaPort = citing(viaPort, [], { aka: ['TS24229-5.1-356'], digest: ['TS24229-5.1-358'] });
const ownContactPort = citing(contactPort, [], { aka: ['TS24229-5.1-355'], digest: ['TS24229-5.1-357'] });
const withoutSecAgree = citing(noSecAgree, ['TS24229-5.1-363']);
const dialogCseqMethod = citing(cseqMethodMatches, ['RFC3261-12.2-11']);
const target = [citing(oneSipContact, ['RFC3261-8.1-24']), ownContactPort];

const secured = [
  citing(secAgreeRequired, ['RFC3329-2.3-16']),
  securityVerifyMirrors,
  ...requestProtectionRules,
  requestLeavesOldSa,
  withoutSecAgree,
  proxyCredentialsVerify,
  ...ownViaRules,
];
const outsideDialog = [
  fromHasTag,
  toHasNoTag,
  requestUriMatchesTo,
  preferredIdentityRegistered,
  ...preloadedRouteRules,
  ...secured,
];
const insideDialog = [...dialogRules, ...sequenceRules, dialogCseqMethod, sentToTopRoute, ...secured];
const withSdp = [...contentRules, ...sdpRules];

function request(name: string, kind: Rule, rules: readonly Rule[]): Generic {
  return forKind(name, kind, [...requestRules, ...viaRules, ownViaPort, ...rules]);
}

export const subscribe = request('generic_SUBSCRIBE', isRequest('SUBSCRIBE'), [
  ...outsideDialog,
  ...regEventRules,
  ...eventRules,
  ...target,
  citing(contactPort, [], { aka: ['TS24229-5.1-355'], digest: ['TS24229-5.1-131', 'TS24229-5.1-357'] }),
  contactAsRegistered,
  contactPortAsRegistered,
  allowEventsPresent,
  dialogCseqMethod,
]);

export const reSubscribe = request('generic_re_SUBSCRIBE', isRequest('SUBSCRIBE'), [
  refreshKeepsSubscription,
  ...insideDialog,
  dialogRouteSetAlone,
  ...eventRules,
  contactUnchanged,
  ownContactPort,
  allowEventsPresent,
]);

export const invite = request('generic_INVITE', isRequest('INVITE'), [
  ...outsideDialog,
  ...target,
  ...inviteCapabilityRules,
  inviteAcceptsImsTypes,
  allowEventsPresent,
  inviteHasOffer,
  ...sessionBodyRules,
  ...withSdp,
]);

export const ack = request('generic_ACK', isAckFor('2xx'), [
  ...dialogRules,
  citing(ackCseqMatchesInvite, ['RFC3261-13.2-19']),
  citing(dialogCseqMethod, ['RFC3261-13.2-20']),
  sentToTopRoute,
  proxyCredentialsVerify,
  ...ownViaRules,
]);

export const failureAck = request('generic_ACK-non2XX', isAckFor('failure'), [
  ...failureAckRules,
  citing(ackCseqMatchesInvite, ['RFC3261-17.1-36']),
]);

export const bye = request('generic_BYE', isRequest('BYE'), insideDialog);
export const cancel = request('generic_CANCEL', isRequest('CANCEL'), [...cancelRules, withoutSecAgree]);
export const options = request('generic_OPTIONS', isRequest('OPTIONS'), [...outsideDialog, optionsHasAccept]);

export const mtsiInvite = generic({ name: 'generic_MTSI-INVITE', extends: invite, rules: mtsiRules });
export const prack = request('generic_PRACK', isRequest('PRACK'), [prackRack, ...insideDialog, ...withSdp]);

export const update = request('generic_UPDATE', isRequest('UPDATE'), [
  ...insideDialog,
  citing(oneSipContact, ['RFC3311-5.1']),
  ownContactPort,
  ...withSdp,
]);

export const reInvite = request('generic_re_INVITE', isRequest('INVITE'), [
  ...insideDialog,
  ...target,
  ...inviteCapabilityRules,
  ...sessionBodyRules,
  ...withSdp,
]);
