import { Buffer } from 'node:buffer';
import { type Entry, retransmissionKey, type Trace } from '../../trace/trace.ts';
import { type DialogFacts, Dialogs } from './dialogs.ts';
import { Recent } from './recent.ts';
import { afterMessage, type RegistrationFacts } from './registration.ts';
import { type Sent, type TransactionFacts, Transactions } from './transactions.ts';

/** What was known when a message was sent. Nothing that comes later changes it. */
export interface Snapshot {
  readonly transaction: TransactionFacts;
  readonly dialogs: DialogFacts;
  readonly registering: RegistrationFacts;
}

const KEPT_MESSAGES = 2048;

/** Follows the messages of one UE, each seen once, in bounded memory: what has long been silent is forgotten. */
export class History {
  readonly #transactions = new Transactions();
  readonly #dialogs = new Dialogs();
  readonly #seen = new Recent<{ readonly bytes: Uint8Array; readonly snapshot: Snapshot }>(KEPT_MESSAGES);
  #registering: RegistrationFacts = {};

  /** Takes the next message. A retransmission changes nothing, and gets the snapshot of its original. */
  add(sent: Sent): Snapshot {
    const { from, message } = sent;
    const key = retransmissionKey(from, message);
    const seen = this.#seen.get(key);
    // A changed message under an old branch and CSeq is a fault to judge, not a retransmission.
    if (seen && Buffer.compare(seen.bytes, message.raw) === 0) return seen.snapshot;

    const transaction = this.#transactions.add(sent);
    const dialogs = this.#dialogs.add(sent, transaction.request);
    const snapshot = { transaction, dialogs, registering: this.#registering };
    this.#registering = afterMessage(this.#registering, sent, transaction);
    this.#seen.set(key, { bytes: message.raw, snapshot });
    return snapshot;
  }
}

const followed = new WeakMap<Trace, { readonly history: History; readonly snapshots: (Snapshot | undefined)[] }>();

/** The snapshot for an entry that holds a message. The trace is read as far as that entry, and only once. */
export function snapshotOf({ trace, index }: Entry): Snapshot {
  let state = followed.get(trace);
  if (!state) {
    state = { history: new History(), snapshots: [] };
    followed.set(trace, state);
  }
  const { history, snapshots } = state;
  while (snapshots.length <= index) {
    const { from, message, time, wire } = trace.entries[snapshots.length] as Entry;
    snapshots.push(message && history.add({ from, message, time, wire }));
  }
  return snapshots[index] as Snapshot;
}
