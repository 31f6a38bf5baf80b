import { Buffer } from 'node:buffer';
import { type Fragment, type IpPacket, pastExtensions } from './ip.ts';

interface Datagram {
  readonly began: number;
  /** By offset. */
  readonly pieces: Map<number, Buffer>;
  first?: IpPacket;
  size?: number;
  held: number;
  isWhole: boolean;
}

/** Seconds, as in RFC 8200 §4.5. After them an id may be in use again. */
const LIFETIME = 60;
const MOST_BYTES = 2 ** 25;
/** What a piece costs beside its bytes, so that tiny ones count too. */
const OVERHEAD = 512;

function joined({ pieces, size, held }: Datagram): Buffer | undefined {
  if (size === undefined || held < size) return undefined;
  const whole = Buffer.alloc(size);
  let end = 0;
  for (const [offset, piece] of [...pieces].sort(([a], [b]) => a - b)) {
    if (offset > end || offset >= size) break;
    end = Math.max(end, offset + piece.copy(whole, offset));
  }
  return end === size ? whole : undefined;
}

/** Puts IP fragments together, in any order and however often each was captured. */
export class Fragments {
  readonly #onLost: (first: IpPacket) => void;
  #datagrams = new Map<string, Datagram>();
  #older = new Map<string, Datagram>();
  #bytes = 0;

  /** `onLost` gets the first fragment of each datagram that never became whole. */
  constructor(onLost: (first: IpPacket) => void) {
    this.#onLost = onLost;
  }

  add(packet: IpPacket, { id, offset, isLast }: Fragment, time: number): IpPacket | undefined {
    const { source, destination, protocol, payload, isCut } = packet;
    const key = `${source} ${destination} ${protocol} ${id}`;
    let datagram = this.#datagrams.get(key) ?? this.#older.get(key);
    const known = datagram?.pieces.get(offset);
    const isStale = datagram && (time - datagram.began > LIFETIME || (datagram.isWhole && !known?.equals(payload)));
    if (!datagram || isStale || datagram.held > 2 ** 17 || datagram.pieces.size > 256) {
      if (datagram) this.#drop(datagram);
      datagram = { began: time, pieces: new Map(), held: 0, isWhole: false };
      this.#older.delete(key);
      this.#datagrams.set(key, datagram);
    } else if (known && known.length >= payload.length) return undefined;

    const piece = Buffer.from(payload);
    datagram.pieces.set(offset, piece);
    datagram.held += piece.length;
    if (offset === 0) datagram.first = { ...packet, payload: piece, fragment: undefined };
    if (isLast && !isCut) datagram.size = offset + piece.length;
    this.#bytes += piece.length + OVERHEAD;
    if (this.#bytes > MOST_BYTES / 2) this.#age();
    const whole = joined(datagram);
    if (!whole) return undefined;
    datagram.isWhole = true;
    return pastExtensions({ ...packet, payload: whole, isCut: false, fragment: undefined });
  }

  end(): void {
    this.#age();
    this.#age();
  }

  #age(): void {
    for (const datagram of this.#older.values()) this.#drop(datagram);
    this.#older = this.#datagrams;
    this.#datagrams = new Map();
    this.#bytes = 0;
  }

  #drop({ isWhole, first }: Datagram): void {
    if (!isWhole && first) this.#onLost(first);
  }
}
