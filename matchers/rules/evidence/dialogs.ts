import { sameToken } from '../../sip/compare.ts';
import type { Message } from '../../sip/message.ts';
import {
  afterNotify,
  afterResponse,
  afterUeRequest,
  type Dialog,
  dialogAsCallee,
  dialogAsCaller,
  isSuccess,
} from './dialog.ts';
import { Recent } from './recent.ts';
import type { Sent } from './transactions.ts';

export interface DialogFacts {
  /** For a request of the UE: the dialog that it is due in, which a faulty request may not name. */
  readonly dialog?: Dialog | undefined;
  /** The other dialogs that the same request made. */
  readonly otherForks?: readonly Dialog[] | undefined;
}

interface Call {
  /** The UE's latest SUBSCRIBE outside a dialog, for a NOTIFY that overtakes its 2xx. */
  subscribe?: Message;
  dialogs: readonly Dialog[];
}

const KEPT_CALLS = 2048;
const KEPT_FORKS = 32;

function named(call: Call | undefined, local: string | undefined, remote: string | undefined): Dialog | undefined {
  return call?.dialogs.findLast((each) => sameToken(each.remote?.tag, remote) && sameToken(each.local?.tag, local));
}

function replace(call: Call, before: Dialog | undefined, after: Dialog): void {
  call.dialogs = before
    ? call.dialogs.map((each) => (each === before ? after : each))
    : [...call.dialogs.slice(1 - KEPT_FORKS), after];
}

/** Whether a dialog is one in which a request of this method is called for. */
function callsFor(method: string | undefined): (dialog: Dialog) => boolean {
  if (method === 'PRACK') return (dialog) => dialog.unacknowledged.length > 0;
  if (method === 'ACK') return (dialog) => !!dialog.awaitsAck;
  return (dialog) => dialog.state === 'confirmed';
}

function due(dialogs: readonly Dialog[], request: Message): Dialog | undefined {
  const tagged = dialogs.findLast((each) => sameToken(each.remote?.tag, request.to?.tag));
  const wanted = callsFor(request.method);
  if (tagged && wanted(tagged)) return tagged;
  return dialogs.findLast(wanted) ?? tagged ?? dialogs.at(-1);
}

/** The UE's dialogs. Only a dialog whose first request was seen is known, so a late start leaves rules unchecked. */
export class Dialogs {
  readonly #calls = new Recent<Call>(KEPT_CALLS);

  add(sent: Sent, request: Message | undefined): DialogFacts {
    const { from, message } = sent;
    if (from === 'ue' && message.isRequest) return this.#addUeRequest(message);
    if (message.method === 'NOTIFY') this.#addNotify(sent);
    else if (request && request.method !== 'CANCEL') this.#addResponse(sent, request);
    return {};
  }

  forgetOlderHalf(): void {
    this.#calls.forgetOlderHalf();
  }

  #keep(call: Call, callId: string | undefined, localTag: string | undefined): void {
    this.#calls.set(`call ${callId}`, call);
    if (localTag) this.#calls.set(`tag ${localTag}`, call);
  }

  #addUeRequest(message: Message): DialogFacts {
    const { method, callId, from, to } = message;
    const own = this.#calls.get(`call ${callId}`);
    // With a wrong Call-ID, the UE's tag still tells which dialog was meant.
    const call = own ?? (to?.tag ? this.#calls.get(`tag ${from?.tag}`) : undefined);
    const dialog = call && due(call.dialogs, message);
    const otherForks = call?.dialogs.filter((each) => each !== dialog && each.origin === dialog?.origin);
    if (method === 'SUBSCRIBE' && !to?.tag) {
      this.#keep({ dialogs: own?.dialogs ?? [], subscribe: message }, callId, from?.tag);
    } else if (call && dialog && to?.tag && method !== 'CANCEL') {
      const used = named(call, from?.tag, to.tag) ?? dialog;
      replace(call, used, afterUeRequest(used, message));
      this.#keep(call, dialog.origin.callId, dialog.local?.tag);
    }
    return { dialog, otherForks };
  }

  #addNotify(sent: Sent): void {
    const { callId, from, to } = sent.message;
    const call = this.#calls.get(`call ${callId}`);
    const known = named(call, to?.tag, from?.tag);
    const subscribe = sameToken(call?.subscribe?.from?.tag, to?.tag) ? call?.subscribe : undefined;
    const dialog = known ?? (subscribe && dialogAsCaller(subscribe, sent.message));
    if (call && dialog) replace(call, known, afterNotify(dialog, sent));
  }

  #addResponse(sent: Sent, request: Message): void {
    const { from, message } = sent;
    const [local, remote] = from === 'ue' ? [message.to, request.from] : [request.from, message.to];
    const call = this.#calls.get(`call ${request.callId}`) ?? { dialogs: [] };
    const opens = !request.to?.tag && (request.method === 'INVITE' || request.method === 'SUBSCRIBE');
    if (opens && (message.status as number) >= 300) {
      call.dialogs = call.dialogs.filter((each) => each.origin !== request || each.state !== 'early');
      return;
    }
    const known = named(call, local?.tag, remote?.tag);
    const makes = opens && message.to?.tag && (isSuccess(message) || (message.status as number) > 100);
    const dialog = known ?? (makes ? (from === 'ue' ? dialogAsCallee : dialogAsCaller)(request, message) : undefined);
    if (!dialog) return;
    replace(call, known, afterResponse(dialog, sent, request));
    this.#keep(call, request.callId, local?.tag);
  }
}
