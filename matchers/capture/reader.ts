import { Buffer } from 'node:buffer';
import { ByBytes } from '../rules/evidence/by-bytes.ts';
import { toBuffer } from '../sip/bytes.ts';
import { isMessage } from '../sip/message.ts';
import { tryParse } from '../sip/parse.ts';
import type { Wire } from '../trace/packet.ts';
import type { Setting } from '../trace/setting.ts';
import { readFileComment } from './comments.ts';
import { Decoder } from './decoder.ts';
import { CaptureError, type Warn } from './errors.ts';
import type { EspReader } from './esp.ts';
import { isPacketFile, PacketFile, SIGNATURE_SIZE } from './file.ts';
import type { Place, Sighting, SipListener } from './sighting.ts';
import { TextFile } from './text-file.ts';

export interface ReaderListener extends Pick<SipListener, 'onLoss' | 'warn'> {
  onMessage(sighting: Sighting): void;
  /** `original` is the place of the first. */
  onRetransmission(original: Place, place: Place): void;
  /** The file is one of ours. */
  onSetting(setting: Setting): void;
}

interface Seen {
  readonly bytes: Uint8Array;
  readonly place: Place;
  time: number | undefined;
}

const KEPT_MESSAGES = 2048;
/** Seconds. The same bytes within this are one packet on two hops, since T1 is 0.5 s. */
const HOP_DELAY = 0.2;
/** Seconds. After 64·T1, even with the T1 of a radio link, every transaction is over and the same bytes are a new message. */
const LAST_RETRANSMISSION = 128;

/** Bytes of any file that `check` takes go in, and each SIP message in them comes out once. */
export class Reader {
  readonly #listener: ReaderListener;
  readonly #esp: EspReader;
  readonly #warn: Warn;
  readonly #seen = new ByBytes<Seen>(KEPT_MESSAGES);
  #start = Buffer.alloc(0);
  #file: PacketFile | TextFile | undefined;
  #decoder: Decoder | undefined;
  #count = 0;

  constructor(listener: ReaderListener, esp: EspReader) {
    this.#listener = listener;
    this.#esp = esp;
    this.#warn = listener.warn;
  }

  push(chunk: Uint8Array): void {
    if (this.#file) return void this.#file.push(toBuffer(chunk));
    this.#start = Buffer.concat([this.#start, chunk]);
    if (this.#start.length >= SIGNATURE_SIZE) this.#open();
  }

  end(): void {
    if (this.#start.length === 0) throw new CaptureError('The file is empty.');
    (this.#file ?? this.#open()).end();
    this.#decoder?.end();
    if (this.#count > 0) return;
    throw new CaptureError(
      this.#decoder
        ? 'The capture holds no SIP message that can be read.'
        : 'The file is not pcap, not pcapng, and not text with a SIP message in it.',
    );
  }

  #open(): PacketFile | TextFile {
    const { onLoss, onSetting, warn } = this.#listener;
    const listener: SipListener = { onSip: (bytes, place, wire) => this.#take(bytes, place, wire), onLoss, warn };
    const decoder = isPacketFile(this.#start) ? new Decoder(listener, this.#esp) : undefined;
    const onFileComment = (comment: string): void => {
      const setting = readFileComment(comment);
      if (setting) onSetting(setting);
    };
    this.#decoder = decoder;
    this.#file = decoder
      ? new PacketFile({ onPacket: (packet) => decoder.add(packet), onFileComment, warn })
      : new TextFile(this.#start, listener);
    this.#file.push(this.#start);
    return this.#file;
  }

  #take(bytes: Buffer, packet: Place, wire: Wire | undefined): void {
    // One segment may complete several messages, and each needs a place of its own.
    const place = wire?.transport === 'udp' ? packet : { ...packet };
    // A hop may rewrite addresses and ports, so the bytes alone identify a message.
    const { key, value: seen } = this.#seen.find(bytes);
    const delay = Math.abs((place.time ?? 0) - (seen?.time ?? 0));
    if (seen && delay < LAST_RETRANSMISSION) {
      const isCopy = wire && !place.from && delay < HOP_DELAY;
      if (isCopy) return;
      seen.time = place.time;
      this.#listener.onRetransmission(seen.place, place);
      return;
    }
    const message = tryParse(Buffer.from(bytes));
    if (!isMessage(message)) {
      const where = place.packet ? `packet ${place.packet}` : `line ${place.line}`;
      this.#warn(`The message at ${where} cannot be read: ${message.message}.`);
      return;
    }
    this.#count++;
    this.#seen.set(key, { bytes: message.raw, place, time: place.time });
    if (wire) this.#esp.learn(message, wire);
    this.#listener.onMessage({ message, place, wire });
  }
}
