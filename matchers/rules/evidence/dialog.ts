import type { Address } from '../../sip/fields.ts';
import type { Message } from '../../sip/message.ts';
import type { Sent } from './transactions.ts';

/** One dialog, as the UE has to know it (RFC 3261 §12). A forked request has one for each To tag. */
export interface Dialog {
  /** The INVITE or SUBSCRIBE that made it. */
  readonly origin: Message;
  readonly state: 'early' | 'confirmed' | 'terminated';
  readonly local: Address | undefined;
  readonly remote: Address | undefined;
  readonly remoteTarget: Address | undefined;
  readonly routeSet: readonly Address[];
  /** The Contact that the UE last gave. */
  readonly localTarget: Address | undefined;
  /** The CSeq number of the UE's last request; undefined until it has sent one. */
  readonly localSequence: number | undefined;
  /** The reliable provisional responses that await the UE's PRACK, oldest first. */
  readonly unacknowledged: readonly Message[];
  /** The latest 2xx to an INVITE of the UE. */
  readonly answer?: Message | undefined;
  readonly awaitsAck?: boolean | undefined;
  /** The highest RSeq that came in order. */
  readonly rseq?: number | undefined;
  /** When the subscription ends, in the time of the trace. */
  readonly expiresAt?: number | undefined;
}

const targetRefreshes = new Set(['INVITE', 'UPDATE', 'SUBSCRIBE', 'NOTIFY']);
const KEPT_UNACKNOWLEDGED = 16;

export function isSuccess({ status = 0 }: Message): boolean {
  return status >= 200 && status < 300;
}

export function isReliable(response: Message): boolean {
  const { status = 0 } = response;
  return status > 100 && status < 200 && response.has('rseq') && response.lists('require', '100rel');
}

/** Whether the RAck of a PRACK names this response (RFC 3262 §7.2). */
export function acknowledges(prack: Message, response: Message): boolean {
  const [rseq, number, method] = prack.header('rack')?.split(/[ \t]+/) ?? [];
  const { cseq } = response;
  return Number(rseq) === response.integer('rseq') && Number(number) === cseq?.number && method === cseq.method;
}

/** RFC 3261 §12.1.2, from a response; RFC 6665 §4.4.1, from a NOTIFY that comes before it. */
export function dialogAsCaller(origin: Message, reply: Message): Dialog {
  return {
    origin,
    state: reply.isRequest ? 'confirmed' : 'early',
    local: origin.from,
    remote: reply.isRequest ? reply.from : reply.to,
    remoteTarget: reply.contacts[0],
    routeSet: reply.isRequest ? reply.recordRoutes : reply.recordRoutes.toReversed(),
    localTarget: origin.contacts[0],
    localSequence: origin.cseq?.number,
    unacknowledged: [],
  };
}

/** RFC 3261 §12.1.1. */
export function dialogAsCallee(origin: Message, response: Message): Dialog {
  return {
    origin,
    state: 'early',
    local: response.to,
    remote: origin.from,
    remoteTarget: origin.contacts[0],
    routeSet: origin.recordRoutes,
    localTarget: response.contacts[0],
    localSequence: undefined,
    unacknowledged: [],
  };
}

function expiry({ time }: Sent, seconds: number | undefined, dialog: Dialog): number | undefined {
  return time === undefined || seconds === undefined || Number.isNaN(seconds) ? dialog.expiresAt : time + seconds;
}

export function afterUeRequest(dialog: Dialog, request: Message): Dialog {
  const { method = '', cseq, contacts } = request;
  if (method === 'ACK') return { ...dialog, awaitsAck: false };
  return {
    ...dialog,
    localSequence: cseq?.number ?? dialog.localSequence,
    localTarget: (targetRefreshes.has(method) && contacts[0]) || dialog.localTarget,
  };
}

export function afterNotify(dialog: Dialog, notify: Sent): Dialog {
  const state = notify.message.parameterised('subscription-state')[0];
  if (dialog.origin.method !== 'SUBSCRIBE') return dialog;
  return {
    ...dialog,
    state: state?.value === 'terminated' ? 'terminated' : dialog.state,
    remoteTarget: notify.message.contacts[0] ?? dialog.remoteTarget,
    expiresAt: expiry(notify, Number(state?.params.get('expires')), dialog),
  };
}

// RFC 3262 §4: a reliable response that is out of order is not acknowledged.
function afterReliable(dialog: Dialog, response: Message): Dialog {
  const rseq = response.integer('rseq');
  const sameInvite = dialog.state === 'early' && dialog.rseq !== undefined;
  if (sameInvite && rseq !== (dialog.rseq as number) + 1) return dialog;
  return { ...dialog, rseq, unacknowledged: [...dialog.unacknowledged.slice(1 - KEPT_UNACKNOWLEDGED), response] };
}

function afterNetworkSuccess(dialog: Dialog, sent: Sent, request: Message): Dialog {
  const { message } = sent;
  const { method = '' } = request;
  if (method === 'PRACK') {
    return { ...dialog, unacknowledged: dialog.unacknowledged.filter((each) => !acknowledges(request, each)) };
  }
  if (!targetRefreshes.has(method)) return dialog;
  const confirms = dialog.state === 'early' && request === dialog.origin;
  return {
    ...dialog,
    state: confirms ? 'confirmed' : dialog.state,
    // RFC 3261 §13.2.2.4: the 2xx settles the route set of an early dialog.
    routeSet: confirms ? message.recordRoutes.toReversed() : dialog.routeSet,
    remoteTarget: message.contacts[0] ?? dialog.remoteTarget,
    ...(method === 'INVITE' && { answer: message, awaitsAck: true }),
    ...(method === 'SUBSCRIBE' && { expiresAt: expiry(sent, message.integer('expires'), dialog) }),
  };
}

function afterUeSuccess(dialog: Dialog, response: Message, request: Message): Dialog {
  if (!targetRefreshes.has(request.method ?? '')) return dialog;
  return {
    ...dialog,
    state: dialog.state === 'early' && request === dialog.origin ? 'confirmed' : dialog.state,
    remoteTarget: request.contacts[0] ?? dialog.remoteTarget,
    localTarget: response.contacts[0] ?? dialog.localTarget,
  };
}

export function afterResponse(dialog: Dialog, sent: Sent, request: Message): Dialog {
  const { from, message } = sent;
  if (isSuccess(message)) {
    if (request.method === 'BYE') return { ...dialog, state: 'terminated' };
    return from === 'ue' ? afterUeSuccess(dialog, message, request) : afterNetworkSuccess(dialog, sent, request);
  }
  if (from === 'ue' || (message.status as number) >= 200) return dialog;
  const targeted = dialog.remoteTarget ? dialog : { ...dialog, remoteTarget: message.contacts[0] };
  return isReliable(message) ? afterReliable(targeted, message) : targeted;
}
