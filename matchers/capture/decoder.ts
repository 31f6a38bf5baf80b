import type { Buffer } from 'node:buffer';
import { type Protection, type Transport, unprotected, type Wire } from '../trace/packet.ts';
import { type PacketNote, readPacketComment } from './comments.ts';
import type { EspReader } from './esp.ts';
import { readExportedPdu } from './exported-pdu.ts';
import type { Captured } from './file.ts';
import { Fragments } from './fragments.ts';
import { type IpPacket, pastExtensions, readIp } from './ip.ts';
import { linkLayers } from './link.ts';
import { EXPORTED_PDU, protocols } from './numbers.ts';
import { mayBeSip, type Place, type SipListener, startsAsSip } from './sighting.ts';
import { TcpFlows } from './tcp.ts';
import { insideGtp, isEspInUdp } from './tunnels.ts';

/** What the outer layers of a packet have told. */
interface Context {
  readonly place: Place;
  readonly note: PacketNote | undefined;
  readonly protection: Protection;
  readonly depth: number;
}

const DEEPEST = 8;
const SIP_OVER_TLS = 5061;

function noted(wire: Wire, note: PacketNote | undefined): Wire {
  if (!note) return wire;
  return { ...wire, transport: note.transport, protection: note.onProtectedPorts ? { kind: 'ports' } : unprotected };
}

function wireOf(packet: IpPacket, transport: Transport, { protection, note }: Context): Wire {
  const source = { address: packet.source, port: packet.payload.readUInt16BE(0) };
  const destination = { address: packet.destination, port: packet.payload.readUInt16BE(2) };
  return noted({ transport, source, destination, protection }, note);
}

/** Takes the layers off captured packets, down to the SIP messages in them. */
export class Decoder {
  readonly #listener: SipListener;
  readonly #esp: EspReader;
  readonly #tcp: TcpFlows;
  readonly #fragments: Fragments;
  #firstTime: number | undefined;

  constructor(listener: SipListener, esp: EspReader) {
    this.#listener = listener;
    this.#esp = esp;
    this.#tcp = new TcpFlows(listener);
    this.#fragments = new Fragments(({ source, protocol, payload }) => {
      if (protocol !== protocols.esp && !payload.includes('SIP/2.0')) return;
      listener.warn(`A packet from ${source} lacks some of its IP fragments, and is left out.`);
    });
  }

  add({ number, time, link, bytes, comment }: Captured): void {
    this.#firstTime ??= time;
    const note = comment === undefined ? undefined : readPacketComment(comment);
    const elapsed = time === undefined ? undefined : Math.round((time - (this.#firstTime ?? 0)) * 1e6) / 1e6;
    const place = { packet: number, time: elapsed, from: note?.from };
    const unwrap = linkLayers.get(link);
    if (unwrap) this.#tunnelled(unwrap(bytes), { place, note, protection: unprotected, depth: 0 });
    else if (link === EXPORTED_PDU) {
      const { dissector, wire, payload } = readExportedPdu(bytes);
      if (dissector !== 'data' && startsAsSip(payload)) this.#listener.onSip(payload, place, wire && noted(wire, note));
    } else this.#listener.warn(`Packets of link type ${link} cannot be read.`);
  }

  end(): void {
    this.#tcp.end();
    this.#fragments.end();
  }

  #tunnelled(bytes: Buffer | undefined, outer: Context): void {
    const packet = bytes && readIp(bytes);
    const whole = packet?.fragment ? this.#fragments.add(packet, packet.fragment, outer.place.time ?? 0) : packet;
    if (whole) this.#ip(whole, outer);
  }

  #ip(packet: IpPacket, outer: Context): void {
    const { protocol, payload, source } = packet;
    if (payload.length < 8 || outer.depth >= DEEPEST) return;
    const context = { ...outer, depth: outer.depth + 1 };
    if (protocol === protocols.udp) this.#udp(packet, context);
    else if (protocol === protocols.tcp) this.#segment(packet, context);
    else if (protocol === protocols.esp) this.#protected(packet, context);
    else if (protocol === protocols.ipv4 || protocol === protocols.ipv6) this.#tunnelled(payload, context);
    else if (protocol === protocols.sctp && payload.includes('SIP/2.0')) {
      this.#listener.warn(`SIP over SCTP, from ${source}, cannot be read.`);
    }
  }

  #udp(packet: IpPacket, context: Context): void {
    const wire = wireOf(packet, 'udp', context);
    const ports = [wire.source.port, wire.destination.port];
    const payload = packet.payload.subarray(8, packet.payload.readUInt16BE(4) || undefined);
    const inner = insideGtp(ports, payload);
    if (inner) this.#tunnelled(inner, context);
    else if (packet.isCut && mayBeSip(payload)) this.#cut(packet);
    else if (startsAsSip(payload)) this.#listener.onSip(payload, context.place, wire);
    else if (isEspInUdp(ports, payload)) this.#protected({ ...packet, payload }, context);
    else if (mayBeSip(payload))
      this.#listener.warn(`A datagram from ${packet.source} starts like SIP, but has no start line.`);
  }

  #segment(packet: IpPacket, context: Context): void {
    const { payload, source, isCut } = packet;
    const wire = wireOf(packet, 'tcp', context);
    const data = payload.subarray(((payload[12] ?? 0) >> 4) * 4);
    if (isCut) {
      if (mayBeSip(data)) this.#cut(packet);
      return;
    }
    if (wire.destination.port === SIP_OVER_TLS && data[0] === 23 && data[1] === 3) {
      this.#listener.warn(
        `SIP over TLS, from ${source}, cannot be read. Wireshark can decrypt it and export the PDUs.`,
      );
    } else if (data[0] === 0x47 && /^GET .*\nsec-websocket-protocol: *sip/is.test(data.toString('latin1'))) {
      this.#listener.warn(`SIP over WebSocket, from ${source}, cannot be read. Wireshark can export its PDUs.`);
    }
    this.#tcp.add(payload, context.place, wire);
  }

  #protected(packet: IpPacket, context: Context): void {
    if (packet.isCut) return void this.#cut(packet);
    const opened = this.#esp.open(packet);
    if (!opened) return void this.#listener.onLoss(packet.source, packet.destination);
    const { protocol, payload, protection } = opened;
    // A tunnel, such as the one to an ePDG, is not the protection that sec-agree settles.
    const isTunnel = protocol === protocols.ipv4 || protocol === protocols.ipv6;
    const isInUdp = packet.protocol === protocols.udp;
    const inner = pastExtensions({ ...packet, protocol, payload });
    this.#ip(inner, isTunnel && !isInUdp ? context : { ...context, protection });
  }

  #cut({ source, destination }: IpPacket): void {
    this.#listener.warn(`The capture kept only the start of a packet from ${source}. Capture with no snap length.`);
    this.#listener.onLoss(source, destination);
  }
}
