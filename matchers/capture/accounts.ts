import { History, type Snapshot } from '../rules/evidence/history.ts';
import { Recent } from '../rules/evidence/recent.ts';
import type { Sent } from '../rules/evidence/transactions.ts';
import type { Message } from '../sip/message.ts';
import type { UeEnd } from './sighting.ts';

/** One user of one UE. A host may have many: behind a NAT, or in a phone with several lines. */
interface Account {
  /** Undefined once it has been let go. */
  history: History | undefined;
  /** Its last REGISTERs and their final responses, from which a history that was let go can start again. */
  registering: readonly Sent[];
  /** The identity that it registers. */
  identity?: string | undefined;
  /** About how many bytes its history holds. */
  weight: number;
  /** How many losses its host had suffered when it last spoke. */
  losses: number;
}

interface Host {
  readonly name: string;
  readonly first: Account;
  /** Whether it has further accounts. */
  isShared: boolean;
  /** How often messages of it went unread. */
  losses: number;
}

const KEPT_KEYS = 32_768;
/** All histories together. Past this, the accounts that have been silent longest forget. */
const MOST_WEIGHT = 2 ** 25;
/** A history bounds itself at about this. */
const HEAVIEST = 2 ** 24;
/** A history lighter than this holds about one call, half of which is of no use. */
const LIGHTEST_HALVED = 2 ** 16;
const KEPT_OF_REGISTRATION = 4;

function newAccount(): Account {
  return { history: undefined, registering: [], weight: 0, losses: 0 };
}

function resumed({ registering }: Account): History {
  const history = new History();
  for (const sent of registering) history.add(sent);
  return history;
}

function weightOf({ raw, rows }: Message): number {
  return 2048 + 2 * raw.length + 200 * rows.length;
}

/** Keeps a history for each user, in bounded memory. */
export class Accounts {
  readonly #index = new Recent<Account>(KEPT_KEYS);
  readonly #hosts = new Recent<Host>(KEPT_KEYS);
  /** The most recently used comes last. */
  readonly #active = new Set<Account>();
  #weight = 0;

  /** What is known of a host no longer counts, since messages that would have changed it went unread. */
  lose(name: string): void {
    const host = this.#hosts.get(name);
    if (host) host.losses++;
  }

  /** Adds a message to the history that it belongs to. `isSole` says that its host has one user. */
  add({ host: name = '', port }: UeEnd, sent: Sent, isSole: boolean): Snapshot {
    const { message } = sent;
    const host = this.#hosts.get(name) ?? { name, first: newAccount(), isShared: false, losses: 0 };
    this.#hosts.set(name, host);
    const account = this.#find(host, port, sent, isSole);
    const { losses } = host;
    if (account.losses !== losses) Object.assign(account, { history: undefined, registering: [], losses });
    const history = account.history ?? resumed(account);
    account.history = history;
    if (message.cseq?.method === 'REGISTER' && (message.status ?? 200) >= 200) {
      account.registering = [...account.registering.slice(1 - KEPT_OF_REGISTRATION), sent];
    }
    this.#weigh(account, message);
    return history.add(sent);
  }

  #find(host: Host, port: number | undefined, sent: Sent, isSole: boolean): Account {
    const { from, message } = sent;
    const registers = from === 'ue' && message.method === 'REGISTER';
    const { name, first, isShared } = host;
    if (isSole || (!isShared && message.cseq?.method !== 'REGISTER')) return first;

    const user = message.isRequest === (from === 'ue') && !registers ? message.from : message.to;
    const identity = user?.uri.text;
    const [callKey, userKey, portKey] = [
      `${name} call ${message.callId}`,
      `${name} user ${identity}`,
      `${name} ${port}`,
    ];
    const call = this.#index.get(callKey);
    let account = call ?? this.#index.get(userKey) ?? this.#index.get(portKey) ?? first;
    if (registers && !call && (account.identity ?? identity) !== identity) {
      account = newAccount();
      host.isShared = true;
    }
    if (!call) this.#index.set(callKey, account);
    // Only a registration ties an identity to an account: From may be anonymous, or shared.
    if (registers) {
      account.identity = identity;
      this.#index.set(userKey, account);
      this.#index.set(portKey, account);
    }
    for (const { uri } of message.addresses('p-associated-uri')) this.#index.set(`${name} user ${uri.text}`, account);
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

  /** First its older calls go, then all of them, and last its registration. */
  #lighten(account: Account): void {
    const registration = account.registering.reduce((sum, { message }) => sum + weightOf(message), 0);
    const calls = account.weight - registration;
    const keptOfCalls = calls >= LIGHTEST_HALVED ? Math.floor(calls / 2) : 0;
    const kept = calls > 0 ? registration + keptOfCalls : 0;
    this.#weight -= account.weight - kept;
    account.weight = kept;
    this.#active.delete(account);
    if (keptOfCalls) account.history?.forgetOlderHalf();
    else account.history = undefined;
    if (kept) this.#active.add(account);
    else account.registering = [];
  }
}
