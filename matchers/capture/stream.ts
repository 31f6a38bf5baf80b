import { Buffer } from 'node:buffer';
import { toBuffer } from '../sip/bytes.ts';
import { Framer } from '../sip/framer.ts';
import { endOfHead } from '../sip/head.ts';
import type { Wire } from '../trace/packet.ts';
import { firstLine, isStartLine, type Place, type SipListener, startsAsSip } from './sighting.ts';

const EMPTY = Buffer.alloc(0);
const KEPT_WHILE_SEARCHING = 1024;
// A header has to follow, which tells a message from the status line in a message/sipfrag body.
const messageStart = /(?:[A-Z]{3,16} [a-z]{3,4}:\S{1,512} SIP\/2\.0|SIP\/2\.0 \d{3} .{0,128})\r?\n[\w-]{1,64} ?:/;

/** Finds the SIP messages in one direction of a connection, which may have begun before the capture. */
export class SipStream {
  readonly #listener: SipListener;
  #framer: Framer | undefined;
  /** The last bytes in which no message began. */
  #searched: Buffer = EMPTY;
  #state: 'opening' | 'searching' | 'other-protocol';
  #hasCarriedSip = false;

  constructor(listener: SipListener, isFromStart: boolean) {
    this.#listener = listener;
    this.#state = isFromStart ? 'opening' : 'searching';
  }

  get isOtherProtocol(): boolean {
    return this.#state === 'other-protocol';
  }

  push(chunk: Buffer, place: Place, wire: Wire): void {
    const bytes = this.#framer ? chunk : this.#search(chunk);
    if (!bytes) return;
    this.#framer ??= new Framer();
    this.#hasCarriedSip = true;
    for (const frame of this.#framer.push(bytes)) {
      if (frame.kind === 'ping') continue;
      const framed = toBuffer(frame.bytes);
      const isReadable = startsAsSip(framed) && endOfHead(framed, 0) >= 0;
      if (isReadable) this.#listener.onSip(framed, place, wire);
      if (!isReadable || frame.kind === 'malformed') {
        this.#lose(wire, `A TCP stream from ${wire.source.address} could not be cut into messages at one point.`);
      }
    }
  }

  /** Some bytes are not in the capture. */
  skip(wire: Wire): void {
    this.#lose(wire, `The capture misses part of a TCP stream from ${wire.source.address}.`);
  }

  end({ source }: Wire): void {
    if (!this.#framer?.incomplete.some((byte) => byte > 0x20)) return;
    this.#listener.warn(`A TCP stream from ${source.address} ends within a message, which is left out.`);
  }

  #lose({ source, destination }: Wire, warning: string): void {
    this.#framer = undefined;
    this.#searched = EMPTY;
    if (this.#state === 'opening') this.#state = 'searching';
    if (!this.#hasCarriedSip) return;
    this.#listener.warn(warning);
    this.#listener.onLoss(source.address, destination.address);
  }

  /** The bytes from the start of a message on, once one shows. */
  #search(chunk: Buffer): Buffer | undefined {
    if (this.#state === 'searching' && startsAsSip(chunk)) return chunk;
    const bytes = Buffer.concat([this.#searched, chunk]);
    if (this.#state === 'opening') {
      const line = firstLine(bytes);
      this.#searched = line === undefined && bytes.some((byte) => byte > 0x20) ? bytes : EMPTY;
      if (line === undefined && bytes.length < 8 * KEPT_WHILE_SEARCHING) return undefined;
      this.#state = isStartLine(line ?? '') ? 'searching' : 'other-protocol';
      return this.isOtherProtocol ? undefined : bytes;
    }
    const start = bytes.includes('SIP/2.0') ? bytes.toString('latin1').search(messageStart) : -1;
    this.#searched = start < 0 ? Buffer.from(bytes.subarray(-KEPT_WHILE_SEARCHING)) : EMPTY;
    return start < 0 ? undefined : bytes.subarray(start);
  }
}
