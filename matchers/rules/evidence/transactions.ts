import type { Message } from '../../sip/message.ts';
import type { Side, Wire } from '../../trace/packet.ts';
import { Recent } from './recent.ts';

/** A message with its direction, and its time and route where they are known. */
export interface Sent {
  readonly from: Side;
  readonly message: Message;
  readonly time?: number | undefined;
  readonly wire?: Wire | undefined;
}

export interface TransactionFacts {
  /** For a response: the request that it answers. */
  readonly request?: Message | undefined;
  /** For a response: the last few that were sent to the same request before it. */
  readonly earlierResponses?: readonly Message[] | undefined;
  /** For a response: the seconds since the request was first sent. */
  readonly responseDelay?: number | undefined;
  /** For a CANCEL: its INVITE. */
  readonly cancelledRequest?: Message | undefined;
  /** For an ACK: its INVITE. */
  readonly acknowledgedRequest?: Message | undefined;
  /** For an ACK: the latest final response to its INVITE. */
  readonly acknowledgedResponse?: Message | undefined;
  /** How `request`, `cancelledRequest` or `acknowledgedRequest` travelled. */
  readonly requestWire?: Wire | undefined;
  /** For a request: an earlier one from the same side that had the same branch. */
  readonly branchOwner?: Message | undefined;
}

interface Transaction {
  readonly request: Sent;
  responses: readonly Message[];
  final?: Message;
}

const KEPT_KEYS = 4096;
const KEPT_RESPONSES = 16;

function branchKey(from: Side, { topVia }: Message): string {
  return topVia?.branch ? `${from} branch ${topVia.branch.toLowerCase()}` : '';
}

function sequenceKey(from: Side, message: Message, method: string | undefined): string {
  return `${from} cseq ${message.cseq?.number} ${method} ${message.callId}`;
}

/**
 * Pairs each message with its transaction. A faulty message has to find it too, or its fault would pass as
 * unchecked, so each transaction is filed under several keys and any one of them is enough.
 */
export class Transactions {
  readonly #index = new Recent<Transaction>(KEPT_KEYS);

  add(sent: Sent): TransactionFacts {
    const { from, message } = sent;
    if (!message.isRequest) return this.#addResponse(sent);
    const owner = this.#index.get(branchKey(from, message));
    const branchOwner = owner?.request.message;
    if (message.method === 'ACK') {
      const invite = this.#index.get(sequenceKey(from, message, 'INVITE')) ?? owner ?? this.#latestInvite(sent);
      const { message: acknowledgedRequest, wire: requestWire } = invite?.request ?? {};
      return { branchOwner, acknowledgedRequest, acknowledgedResponse: invite?.final, requestWire };
    }
    const cancelled = message.method === 'CANCEL' ? this.#cancelled(sent, owner)?.request : undefined;
    this.#file(sent);
    return { branchOwner, cancelledRequest: cancelled?.message, requestWire: cancelled?.wire };
  }

  forgetOlderHalf(): void {
    this.#index.forgetOlderHalf();
  }

  #file(request: Sent): void {
    const { from, message } = request;
    const transaction: Transaction = { request, responses: [] };
    const branch = branchKey(from, message);
    // A CANCEL shares the branch of its INVITE.
    if (branch) this.#index.set(message.method === 'CANCEL' ? `${branch} CANCEL` : branch, transaction);
    this.#index.set(sequenceKey(from, message, message.method), transaction);
    if (message.method !== 'INVITE') return;
    this.#index.set(`${from} call ${message.callId}`, transaction);
    if (message.from?.tag) this.#index.set(`${from} tag ${message.from.tag}`, transaction);
  }

  #latestInvite({ from, message }: Sent): Transaction | undefined {
    return this.#index.get(`${from} call ${message.callId}`) ?? this.#index.get(`${from} tag ${message.from?.tag}`);
  }

  // An INVITE that was challenged and sent again is over, so the one that is pending is the one to cancel.
  #cancelled(cancel: Sent, owner: Transaction | undefined): Transaction | undefined {
    const candidates = [owner, this.#latestInvite(cancel)].filter((each) => each?.request.message.method === 'INVITE');
    return candidates.find((each) => !each?.final) ?? candidates[0];
  }

  #answered({ from, message }: Sent): Transaction | undefined {
    const asker = from === 'ue' ? 'network' : 'ue';
    const method = message.cseq?.method;
    const branch = branchKey(asker, message);
    const byBranch = (method === 'CANCEL' && this.#index.get(`${branch} CANCEL`)) || this.#index.get(branch);
    if (byBranch?.request.message.method === method) return byBranch;
    return this.#index.get(sequenceKey(asker, message, method)) ?? byBranch;
  }

  #addResponse(sent: Sent): TransactionFacts {
    const transaction = this.#answered(sent);
    if (!transaction) return {};
    const { request, responses } = transaction;
    transaction.responses = [...responses.slice(1 - KEPT_RESPONSES), sent.message];
    const isOwn = request.message.method === sent.message.cseq?.method;
    if (isOwn && (sent.message.status as number) >= 200) transaction.final = sent.message;
    return {
      request: request.message,
      requestWire: request.wire,
      earlierResponses: responses,
      responseDelay: sent.time === undefined || request.time === undefined ? undefined : sent.time - request.time,
    };
  }
}
