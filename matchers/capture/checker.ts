import { printable } from '../sip/bytes.ts';
import type { Side } from '../trace/packet.ts';
import type { Setting } from '../trace/setting.ts';
import { Accounts } from './accounts.ts';
import { CaptureError } from './errors.ts';
import { EspReader } from './esp.ts';
import { readEspSa } from './esp-sa.ts';
import { judgeSighting, type Ruling } from './judge.ts';
import { assertOptions, type CaptureOptions, settingFor } from './options.ts';
import { Parties } from './parties.ts';
import { Reader } from './reader.ts';
import type { Place, Sighting, UeEnd } from './sighting.ts';

/** A message to or from a UE. */
export interface Exchanged extends Sighting {
  readonly ue: UeEnd;
  readonly from: Side;
  /** For a message of the UE. */
  readonly ruling?: Ruling | undefined;
}

export interface CheckListener {
  onMessage(exchanged: Exchanged): void;
  onRetransmission?(original: Place, place: Place): void;
}

/** How many messages are read ahead of the one that is judged, so that a later REGISTER can tell who the UE is. */
const READ_AHEAD = 512;
const MOST_WARNINGS = 50;
const MOST_SENDERS_NAMED = 8;

/** Judges a capture as its bytes come, in bounded memory. Throws `CaptureError` for input that is of no use. */
export class CaptureChecker {
  readonly #options: CaptureOptions;
  readonly #listener: CheckListener;
  readonly #reader: Reader;
  readonly #parties: Parties;
  readonly #accounts = new Accounts();
  readonly #warnings = new Set<string>();
  readonly #senders = new Set<string>();
  #waiting: (() => void)[] = [];
  #setting: Setting;
  #isOurs = false;
  #judged = 0;

  constructor(options: CaptureOptions, listener: CheckListener) {
    assertOptions(options);
    const warn = (text: string): void => this.#warn(text);
    this.#options = options;
    this.#listener = listener;
    this.#setting = settingFor(options);
    this.#parties = new Parties([options.ue ?? []].flat(), warn);
    const esp = new EspReader(readEspSa(options.espKeys ?? ''), options.subscriber, warn);
    this.#reader = new Reader(
      {
        onMessage: (sighting) => this.#read(sighting),
        onRetransmission: (original, place) => this.#later(() => listener.onRetransmission?.(original, place)),
        onLoss: (...hosts) => this.#later(() => hosts.map((host) => this.#accounts.lose(host))),
        onSetting: (stated) => this.#later(() => this.#adopt(stated)),
        warn,
      },
      esp,
    );
  }

  /** What was left out or assumed. Safe to print. */
  get warnings(): string[] {
    return [...this.#warnings];
  }

  /** The chunk must not change afterwards. */
  push(chunk: Uint8Array): void {
    this.#reader.push(chunk);
  }

  end(): void {
    this.#reader.end();
    for (const step of this.#waiting.splice(0)) step();
    if (this.#judged > 0) return;
    const senders = this.#senders.size > 0 ? ` SIP came from: ${[...this.#senders].join(', ')}.` : '';
    const named = [this.#options.ue ?? []].flat().join(' or ');
    throw new CaptureError(`No SIP message comes from ${named || 'anything that looks like a UE'}.${senders}`);
  }

  #warn(text: string): void {
    this.#warnings.add(this.#warnings.size < MOST_WARNINGS ? printable(text) : 'Further warnings are left out.');
  }

  #adopt(stated: Setting): void {
    this.#setting = settingFor(this.#options, stated);
    this.#isOurs = true;
  }

  #later(step: () => void, canGoNow = true): void {
    if (canGoNow && this.#waiting.length === 0) return void step();
    if (this.#waiting.push(step) < 2 * READ_AHEAD) return;
    for (const due of this.#waiting.splice(0, READ_AHEAD)) due();
  }

  #read(sighting: Sighting): void {
    const { wire } = sighting;
    if (wire && this.#senders.size < MOST_SENDERS_NAMED) this.#senders.add(wire.source.address);
    this.#parties.learn(sighting);
    const step = (): void => {
      // Once a capture shows ESP, it was taken below IPsec, and what it shows in the clear was sent so.
      if (wire?.protection.kind === 'esp' && !this.#setting.esp) this.#setting = { ...this.#setting, esp: true };
      const { sender, receiver } = this.#parties.endsOf(sighting);
      if (sender) this.#follow(sighting, sender, 'ue');
      if (receiver) this.#follow(sighting, receiver, 'network');
    };
    this.#later(step, this.#parties.isSettled(sighting));
  }

  #follow(sighting: Sighting, ue: UeEnd, from: Side): void {
    const { message, place, wire } = sighting;
    const snapshot = this.#accounts.add(ue, { from, message, time: place.time, wire }, this.#isOurs);
    const ruling = from === 'ue' ? judgeSighting(sighting, snapshot, this.#setting) : undefined;
    if (ruling) this.#judged++;
    this.#listener.onMessage({ message, place, wire, ue, from, ruling });
  }
}
