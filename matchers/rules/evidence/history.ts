import type { Entry, Trace } from '../../trace/trace.ts';
import { ByBytes } from './by-bytes.ts';
import { type DialogFacts, Dialogs } from './dialogs.ts';
import { afterMessage, type RegistrationFacts } from './registration.ts';
import { type Sent, type TransactionFacts, Transactions } from './transactions.ts';

/** What was known when a message was sent. Nothing that comes later changes it. */
export interface Snapshot {
  readonly transaction: TransactionFacts;
  readonly dialogs: DialogFacts;
  readonly registering: RegistrationFacts;
}

interface Seen {
  readonly bytes: Uint8Array;
  readonly snapshot: Snapshot;
}

/** Of each side. */
const KEPT_MESSAGES = 1024;

/** Follows the messages of one UE, each seen once, in bounded memory: what has long been silent is forgotten. */
export class History {
  readonly #transactions = new Transactions();
  readonly #dialogs = new Dialogs();
  readonly #seen = { ue: new ByBytes<Seen>(KEPT_MESSAGES), network: new ByBytes<Seen>(KEPT_MESSAGES) };
  #registering: RegistrationFacts = {};

  /** Takes the next message. A retransmission changes nothing, and gets the snapshot of its original. */
  add(sent: Sent): Snapshot {
    const { from, message } = sent;
    // A changed message under an old branch and CSeq is a fault to judge, not a retransmission.
    const { key, value: seen } = this.#seen[from].find(message.raw);
    if (seen) return seen.snapshot;

    const transaction = this.#transactions.add(sent);
    const dialogs = this.#dialogs.add(sent, transaction.request);
    const snapshot = { transaction, dialogs, registering: this.#registering };
    this.#registering = afterMessage(this.#registering, sent, transaction);
    this.#seen[from].set(key, { bytes: message.raw, snapshot });
    return snapshot;
  }

  /** Makes room. The registration stays, and so do the latest calls. */
  forgetOlderHalf(): void {
    for (const kept of [this.#transactions, this.#dialogs, this.#seen.ue, this.#seen.network]) kept.forgetOlderHalf();
  }
}

const nothingBefore: Snapshot = { transaction: {}, dialogs: {}, registering: {} };

interface Followed {
  readonly history: History;
  readonly snapshots: (Snapshot | undefined)[];
}

// On the trace itself: in a WeakMap, every trace would outlive the young generation, and collecting it costs dearly.
const slot = Symbol('followed');

function followed(trace: Trace & { readonly [slot]?: Followed }): Followed {
  if (!trace[slot]) Object.defineProperty(trace, slot, { value: { history: new History(), snapshots: [] } });
  return trace[slot] as Followed;
}

/** The snapshot for an entry that holds a message. The trace is read as far as that entry, and only once. */
export function snapshotOf({ trace, index }: Entry): Snapshot {
  if (index === 0) return nothingBefore;
  const { history, snapshots } = followed(trace);
  while (snapshots.length <= index) {
    const { from, message, time, wire } = trace.entries[snapshots.length] as Entry;
    snapshots.push(message && history.add({ from, message, time, wire }));
  }
  return snapshots[index] as Snapshot;
}
