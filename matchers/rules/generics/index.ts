import { sipMessage } from './message.ts';
import * as registers from './registers.ts';
import * as requests from './requests.ts';
import * as responses from './responses.ts';

/** The 20 generic checks of the IPv6 Ready IMS UE profiles, under their own names. */
export const ipv6ReadyGenerics = {
  generic_sip_message: sipMessage,
  generic_REGISTER: registers.initialRegister,
  generic_Auth_REGISTER: registers.authRegister,
  generic_re_REGISTER: registers.reRegister,
  generic_de_REGISTER: registers.deRegister,
  generic_SUBSCRIBE: requests.subscribe,
  generic_re_SUBSCRIBE: requests.reSubscribe,
  'generic_200-NOTIFY': responses.notifyOk,
  generic_INVITE: requests.invite,
  'generic_180-INVITE': responses.ringing,
  'generic_200-INVITE': responses.inviteOk,
  generic_ACK: requests.ack,
  generic_BYE: requests.bye,
  'generic_200-BYE': responses.byeOk,
  generic_CANCEL: requests.cancel,
  'generic_200-CANCEL': responses.cancelOk,
  'generic_3XX-6XX': responses.failure,
  'generic_ACK-non2XX': requests.failureAck,
  generic_OPTIONS: requests.options,
  'generic_200-OPTIONS': responses.optionsOk,
};

/** Those, and ours: from RFC 3262, RFC 3311, RFC 3261 §14 and TS 34.229-1. */
export const builtInGenerics = {
  ...ipv6ReadyGenerics,
  generic_PRACK: requests.prack,
  generic_UPDATE: requests.update,
  generic_re_INVITE: requests.reInvite,
  'generic_MTSI-INVITE': requests.mtsiInvite,
};
