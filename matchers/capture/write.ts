import { Buffer } from 'node:buffer';
import type { Message } from '../sip/message.ts';
import { type Side, unprotected, type Wire } from '../trace/packet.ts';
import type { Entry, Trace } from '../trace/trace.ts';
import { writeFileComment, writePacketComment } from './comments.ts';
import { writeEspSa } from './esp-sa.ts';
import { EXPORTED_PDU, RAW_IP } from './numbers.ts';
import { isFreeForSip } from './wireshark-ports.ts';
import { interfaceBlock, packetBlock, sectionBlock } from './write-blocks.ts';
import { exportedPdu, LARGEST_PAYLOAD, TcpNumbering, udpPacket } from './write-packets.ts';

const links = [RAW_IP, EXPORTED_PDU];
/** Wireshark refuses a whole file in which one packet is past 256 KiB. */
const LARGEST_PDU = 260_000;

/** For a message that never travelled: addresses that RFC 5737 reserves for documentation. */
function imaginedWire(from: Side): Wire {
  const ue = { address: '192.0.2.1', port: 5060 };
  const network = { address: '192.0.2.2', port: 5060 };
  const [source, destination] = from === 'ue' ? [ue, network] : [network, ue];
  return { transport: 'udp', source, destination, protection: unprotected };
}

/** Whether a reader of the stream would end the message where we do. */
function isFramed(message: Message): boolean {
  const isStated = message.values('content-length').length === 1;
  return isStated && message.faults.length === 0 && message.integer('content-length') === message.body.length;
}

/** Wireshark tells SIP by its first line. */
function hasPlainStartLine({ startLine, raw }: Message): boolean {
  return raw[0] !== 0x0d && /^(?:SIP\/2\.0 \d{3} .*|[A-Z]+ [a-z]+:\S+ SIP\/2\.0)$/.test(startLine);
}

/** The entry as an IP packet, unless Wireshark would misread that packet or those after it. */
function asIpPacket({ bytes, message, remark }: Entry, wire: Wire, tcp: TcpNumbering): Buffer | undefined {
  if (bytes.length > LARGEST_PAYLOAD) return undefined;
  const ports = [wire.source.port, wire.destination.port];
  const portsAreFree = ports.every(isFreeForSip);
  const isUdp = wire.transport === 'udp';
  const isOtherProtocol = remark?.kind === 'service' && bytes.length > 4;
  const fits = message
    ? portsAreFree && hasPlainStartLine(message) && (isUdp || isFramed(message))
    : isOtherProtocol && ((portsAreFree && isUdp) || ports.some((port) => port < 1024));
  if (!fits) return undefined;
  return isUdp ? udpPacket(wire, bytes) : tcp.packet(wire, bytes);
}

function entryBlock(entry: Entry, tcp: TcpNumbering): Buffer {
  const { from, bytes, message, time = 0, wire = imaginedWire(from) } = entry;
  const packet = asIpPacket(entry, wire, tcp);
  const record = packet ?? exportedPdu(wire, message ? 'sip' : 'data', bytes.subarray(0, LARGEST_PDU));
  return packetBlock(links.indexOf(packet ? RAW_IP : EXPORTED_PDU), time, record, writePacketComment(entry));
}

function isInFrames({ wire, message }: Entry): boolean {
  return wire ? wire.protection.kind === 'esp' : !message;
}

/** The trace as a pcapng file, with protocol time for time stamps. It holds no key and no password. */
export function writePcapng(trace: Trace): Uint8Array {
  const tcp = new TcpNumbering();
  // The virtual clock gives many packets one time, so their places in the trace decide between them.
  const packets = [
    ...trace.frames.map(({ time, bytes, position = Number.MAX_SAFE_INTEGER }) => ({
      time,
      position,
      block: packetBlock(links.indexOf(RAW_IP), time, bytes),
    })),
    ...trace.entries
      .filter((entry) => !isInFrames(entry))
      .map((entry) => ({ time: entry.time ?? 0, position: entry.index, block: entryBlock(entry, tcp) })),
  ].sort((a, b) => a.time - b.time || a.position - b.position);
  const head = [sectionBlock(writeFileComment(trace.setting)), ...links.map(interfaceBlock)];
  return Buffer.concat([...head, ...packets.map(({ block }) => block)]);
}

/** The SAs of the trace in the format of Wireshark's `esp_sa` file. Empty when there are none. */
export function writeEspKeys(trace: Trace): string {
  return [...new Set(trace.espKeys.map(writeEspSa))].join('');
}
