import { History, type Snapshot } from '../rules/evidence/history.ts';
import { Recent } from '../rules/evidence/recent.ts';
import type { Sent } from '../rules/evidence/transactions.ts';
import type { Message } from '../sip/message.ts';
import type { UeEnd } from './sighting.ts';

/** One user of one UE. A host may have many: behind a NAT, or in a phone with several lines. */
interface Account {
  history: History;
  /** Its last REGISTERs and their final responses, from which a history that was let go can start again. */
  registering: readonly Sent[];
  /** The identity that it registers. */
  identity?: string | undefined;
  /** About how many bytes its history holds. */
  weight: number;
  /** How many losses its host had suffered when it last spoke. */
  losses: number;
}

const KEPT_KEYS = 65_536;
/** All histories together. Past this, the accounts that have been silent longest forget. */
const MOST_WEIGHT = 2 ** 26;
/** A history bounds itself at about this. */
const HEAVIEST = 2 ** 25;
const KEPT_OF_REGISTRATION = 4;

function weightOf({ raw, rows }: Message): number {
  return 2048 + 2 * raw.length + 200 * rows.length;
}

/** Keeps a history for each user, in bounded memory. */
export class Accounts {
  readonly #index = new Recent<Account>(KEPT_KEYS);
  readonly #losses = new Recent<number>(KEPT_KEYS);
  /** The most recently used comes last. */
  readonly #active = new Set<Account>();
  #weight = 0;

  /** What is known of a host no longer counts, since messages that would have changed it went unread. */
  lose(host: string): void {
    this.#losses.set(host, (this.#losses.get(host) ?? 0) + 1);
  }

  /** Adds a message to the history that it belongs to. `isSole` says that its host has one user. */
  add({ host = '', port }: UeEnd, sent: Sent, isSole: boolean): Snapshot {
    const { message } = sent;
    const account = this.#find(host, port, sent, isSole);
    const losses = this.#losses.get(host) ?? 0;
    if (account.losses !== losses) Object.assign(account, { history: new History(), registering: [], losses });
    if (message.cseq?.method === 'REGISTER' && (message.status ?? 200) >= 200) {
      account.registering = [...account.registering.slice(1 - KEPT_OF_REGISTRATION), sent];
    }
    this.#weigh(account, message);
    return account.history.add(sent);
  }

  #find(host: string, port: number | undefined, { from, message }: Sent, isSole: boolean): Account {
    const user = message.isRequest === (from === 'ue') && message.method !== 'REGISTER' ? message.from : message.to;
    const identity = user?.uri.text;
    const keys = isSole
      ? [host]
      : [`${host} call ${message.callId}`, `${host} user ${identity}`, `${host} ${port}`, host];
    const [call, own] = keys.map((key) => this.#index.get(key));
    let account = call ?? own ?? this.#index.get(`${host} ${port}`) ?? this.#index.get(host);
    const registers = from === 'ue' && message.method === 'REGISTER';
    if (!account || (registers && !call && account.identity !== undefined && account.identity !== identity)) {
      account = { history: new History(), registering: [], weight: 0, losses: 0 };
    }
    if (registers) account.identity = identity;
    const associated = message.addresses('p-associated-uri').map(({ uri }) => `${host} user ${uri.text}`);
    // Only a registration ties an identity to an account: From may be anonymous, or shared.
    for (const key of [...keys, ...associated]) {
      if (registers || key !== keys[1]) this.#index.set(key, account);
    }
    return account;
  }

  #weigh(account: Account, message: Message): void {
    const added = Math.min(weightOf(message), HEAVIEST - account.weight);
    account.weight += added;
    this.#weight += added;
    this.#active.delete(account);
    this.#active.add(account);
    if (this.#weight <= MOST_WEIGHT) return;
    for (const oldest of this.#active) {
      if (this.#weight <= MOST_WEIGHT * 0.75 || oldest === account) break;
      this.#lighten(oldest);
    }
  }

  /** First its calls go, and the next time its registration. */
  #lighten(account: Account): void {
    const registration = account.registering.reduce((sum, { message }) => sum + weightOf(message), 0);
    const kept = account.weight > registration ? registration : 0;
    this.#weight -= account.weight - kept;
    account.weight = kept;
    this.#active.delete(account);
    account.history = new History();
    if (kept) this.#active.add(account);
    else account.registering = [];
    for (const sent of account.registering) account.history.add(sent);
  }
}
