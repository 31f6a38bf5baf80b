import { Buffer } from 'node:buffer';
import type { Endpoint, Wire } from '../trace/packet.ts';
import { pduPortTypes, pduTags, protocols, tcpFlags } from './numbers.ts';
import { padded } from './write-blocks.ts';
import { bytesOfAddress, segmentChecksum, writeIpPacket } from './write-ip.ts';

/** The most that one datagram or segment holds, under either version of IP. */
export const LARGEST_PAYLOAD = 65_000;

/** Both in one version of IP: beside an IPv6 address, an IPv4 one is mapped. */
function addressesOf({ source, destination }: Wire): [source: string, destination: string] {
  const isV6 = `${source.address}${destination.address}`.includes(':');
  const written = ({ address }: Endpoint): string => (isV6 && !address.includes(':') ? `::ffff:${address}` : address);
  return [written(source), written(destination)];
}

function halves(...values: number[]): Buffer {
  return Buffer.from(values.flatMap((value) => [value >>> 8, value]));
}

function word(value: number): Buffer {
  return halves(value >>> 16, value & 0xffff);
}

function ipPacket(wire: Wire, protocol: number, payload: Buffer, checksumAt: number): Buffer {
  const addresses = addressesOf(wire);
  const sum = segmentChecksum(...addresses, { protocol, payload });
  // RFC 768: in UDP, zero means that there is no checksum.
  payload.writeUInt16BE(sum === 0 && protocol === protocols.udp ? 0xffff : sum, checksumAt);
  return writeIpPacket(...addresses, { protocol, payload });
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
  const [source, destination] = addressesOf(wire).map(bytesOfAddress) as [Buffer, Buffer];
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
