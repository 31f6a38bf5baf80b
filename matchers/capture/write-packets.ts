import { Buffer } from 'node:buffer';
import { addressBytes } from '../sip/host.ts';
import type { Wire } from '../trace/packet.ts';
import { pduPortTypes, pduTags, protocols, tcpFlags } from './numbers.ts';
import { padded } from './write-blocks.ts';

/** The most that one datagram or segment holds, under either version of IP. */
export const LARGEST_PAYLOAD = 65_000;
const HOP_LIMIT = 64;

interface Addresses {
  readonly source: Buffer;
  readonly destination: Buffer;
}

function addressesOf({ source, destination }: Wire): Addresses {
  const both = [source, destination].map(({ address }) => addressBytes(address.replace(/%.*/, '')) ?? [0, 0, 0, 0]);
  const isMixed = both[0]?.length !== both[1]?.length;
  const mapped = [...new Array<number>(10).fill(0), 0xff, 0xff];
  const [from, to] = both.map((bytes) => Buffer.from(isMixed && bytes.length === 4 ? [...mapped, ...bytes] : bytes));
  return { source: from as Buffer, destination: to as Buffer };
}

function halves(...values: number[]): Buffer {
  return Buffer.from(values.flatMap((value) => [value >>> 8, value]));
}

function word(value: number): Buffer {
  return halves(value >>> 16, value & 0xffff);
}

/** RFC 1071. */
function checksum(bytes: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < bytes.length; i += 2) sum += ((bytes[i] as number) << 8) | (bytes[i + 1] ?? 0);
  return 0xffff - (sum % 0xffff || 0xffff);
}

function ipPacket(wire: Wire, protocol: number, segment: Buffer, checksumAt: number): Buffer {
  const { source, destination } = addressesOf(wire);
  const sum = checksum(Buffer.concat([source, destination, halves(protocol, segment.length), segment]));
  // RFC 768: in UDP, zero means that there is no checksum.
  segment.writeUInt16BE(sum === 0 && protocol === protocols.udp ? 0xffff : sum, checksumAt);
  if (source.length === 16) {
    return Buffer.concat([
      halves(0x6000, 0, segment.length, (protocol << 8) | HOP_LIMIT),
      source,
      destination,
      segment,
    ]);
  }
  const fields = halves(0x4500, 20 + segment.length, 0, 0x4000, (HOP_LIMIT << 8) | protocol, 0);
  const header = Buffer.concat([fields, source, destination]);
  header.writeUInt16BE(checksum(header), 10);
  return Buffer.concat([header, segment]);
}

export function udpPacket(wire: Wire, payload: Uint8Array): Buffer {
  const header = halves(wire.source.port, wire.destination.port, 8 + payload.length, 0);
  return ipPacket(wire, protocols.udp, Buffer.concat([header, payload]), 6);
}

/** Numbers the segments of each connection, as if nothing but these had crossed it. */
export class TcpNumbering {
  readonly #next = new Map<string, number>();

  packet(wire: Wire, payload: Uint8Array): Buffer {
    const [from, to] = [wire.source, wire.destination].map(({ address, port }) => `${address} ${port}`);
    const sequence = this.#next.get(`${from} ${to}`) ?? 1;
    this.#next.set(`${from} ${to}`, sequence + payload.length);
    const segment = Buffer.concat([
      halves(wire.source.port, wire.destination.port),
      word(sequence),
      word(this.#next.get(`${to} ${from}`) ?? 1),
      halves(0x5000 | tcpFlags.push | tcpFlags.ack, 0xffff, 0, 0),
      payload,
    ]);
    return ipPacket(wire, protocols.tcp, segment, 16);
  }
}

function tagged(tag: number, value: Uint8Array): Buffer {
  const bytes = padded(value);
  return Buffer.concat([halves(tag, bytes.length), bytes]);
}

/** A payload with its addresses and the name of the dissector that Wireshark is to use, whatever the ports. */
export function exportedPdu(wire: Wire, dissector: 'sip' | 'data', payload: Uint8Array): Buffer {
  const { source, destination } = addressesOf(wire);
  const isV4 = source.length === 4;
  return Buffer.concat([
    tagged(pduTags.dissector, Buffer.from(dissector)),
    tagged(isV4 ? pduTags.source4 : pduTags.source6, source),
    tagged(isV4 ? pduTags.destination4 : pduTags.destination6, destination),
    tagged(pduTags.portType, word(wire.transport === 'udp' ? pduPortTypes.udp : pduPortTypes.tcp)),
    tagged(pduTags.sourcePort, word(wire.source.port)),
    tagged(pduTags.destinationPort, word(wire.destination.port)),
    word(0),
    payload,
  ]);
}
