import { Buffer } from 'node:buffer';
import type { Endpoint, Wire } from '../trace/packet.ts';
import { tcpFlags } from './numbers.ts';
import type { Place, SipListener } from './sighting.ts';
import { SipStream } from './stream.ts';

interface Segment {
  readonly sequence: number;
  readonly bytes: Buffer;
  readonly place: Place;
  readonly wire: Wire;
}

/** One direction of a connection. */
interface Flow {
  readonly stream: SipStream;
  readonly wire: Wire;
  /** The sequence number of its SYN, if that was captured. */
  readonly opening: number | undefined;
  next: number;
  /** What came ahead of `next`, in order. */
  readonly early: Segment[];
}

const MOST_FLOWS = 8192;
const MOST_EARLY_SEGMENTS = 256;
const MOST_EARLY_BYTES = 2 ** 25;
/** Data further behind than this is no retransmission, but a new connection whose SYN was missed. */
const LARGEST_WINDOW = 2 ** 24;

/** How far `a` is past `b`, though sequence numbers wrap (RFC 9293 §3.4). */
function past(a: number, b: number): number {
  return (a - b) | 0;
}

function keyOf(from: Endpoint, to: Endpoint): string {
  return `${from.address} ${from.port} ${to.address} ${to.port}`;
}

/** Puts the segments of TCP connections in order, each byte once. */
export class TcpFlows {
  readonly #listener: SipListener;
  #flows = new Map<string, Flow>();
  #older = new Map<string, Flow>();
  #earlyBytes = 0;

  constructor(listener: SipListener) {
    this.#listener = listener;
  }

  add(segment: Buffer, place: Place, wire: Wire): void {
    const headSize = ((segment[12] ?? 0) >> 4) * 4;
    if (headSize < 20 || headSize > segment.length) return;
    const flags = segment.readUInt8(13);
    if (flags & tcpFlags.reset) return;
    if (flags & tcpFlags.ack) this.#acknowledge(keyOf(wire.destination, wire.source), segment.readUInt32BE(8));
    const isSyn = !!(flags & tcpFlags.syn);
    const bytes = segment.subarray(headSize);
    if (bytes.length === 0 && !isSyn) return;
    const sequence = (segment.readUInt32BE(4) + Number(isSyn)) >>> 0;
    const flow = this.#flowFor(wire, sequence, isSyn);
    if (flow.stream.isOtherProtocol) return;
    if (past(sequence, flow.next) > 0) this.#hold(flow, { sequence, bytes: Buffer.from(bytes), place, wire });
    else {
      this.#deliver(flow, { sequence, bytes, place, wire });
      this.#drain(flow, place);
    }
  }

  end(): void {
    this.#age();
    this.#age();
  }

  #age(): void {
    for (const flow of this.#older.values()) this.#close(flow);
    this.#older = this.#flows;
    this.#flows = new Map();
  }

  #flowFor(wire: Wire, sequence: number, isSyn: boolean): Flow {
    const key = keyOf(wire.source, wire.destination);
    let flow = this.#flows.get(key) ?? this.#older.get(key);
    if (!flow || (isSyn ? flow.opening !== sequence : past(flow.next, sequence) > LARGEST_WINDOW)) {
      if (flow) this.#close(flow);
      const stream = new SipStream(this.#listener, isSyn);
      flow = { stream, wire, opening: isSyn ? sequence : undefined, next: sequence, early: [] };
    }
    this.#older.delete(key);
    this.#flows.set(key, flow);
    if (this.#flows.size >= MOST_FLOWS) this.#age();
    return flow;
  }

  #hold(flow: Flow, segment: Segment): void {
    const { early } = flow;
    early.splice(early.findLastIndex(({ sequence }) => past(sequence, segment.sequence) <= 0) + 1, 0, segment);
    this.#earlyBytes += segment.bytes.length;
    if (early.length > MOST_EARLY_SEGMENTS || this.#earlyBytes > MOST_EARLY_BYTES) this.#skipGap(flow);
  }

  // What the receiver has acknowledged is not sent again, so a gap before it is the capture's own.
  #acknowledge(key: string, number: number): void {
    const flow = this.#flows.get(key) ?? this.#older.get(key);
    while (flow?.early[0] && past(number, flow.early[0].sequence) >= 0) this.#skipGap(flow);
  }

  #skipGap(flow: Flow): void {
    flow.stream.skip(flow.wire);
    flow.next = flow.early[0]?.sequence ?? flow.next;
    this.#drain(flow);
  }

  /** `place` is that of the segment that filled a gap, and so completed what waited behind it. */
  #drain(flow: Flow, place?: Place): void {
    while (flow.early[0] && past(flow.early[0].sequence, flow.next) <= 0) {
      const segment = flow.early.shift() as Segment;
      this.#earlyBytes -= segment.bytes.length;
      this.#deliver(flow, place ? { ...segment, place } : segment);
    }
  }

  #deliver(flow: Flow, { sequence, bytes, place, wire }: Segment): void {
    const fresh = bytes.subarray(past(flow.next, sequence));
    flow.next = (flow.next + fresh.length) >>> 0;
    if (fresh.length > 0 && !flow.stream.isOtherProtocol) flow.stream.push(fresh, place, wire);
  }

  #close(flow: Flow): void {
    while (flow.early.length > 0) this.#skipGap(flow);
    flow.stream.end(flow.wire);
  }
}
