// Many calls, made from the recording of one call in each direction.
import { Buffer } from 'node:buffer';
import { importBuilt } from './built.mjs';
import { inCall, incomingCall, outgoingCall } from './traffic.mjs';

const { RAW_IP } = await importBuilt('matchers/capture/numbers.js');
const { interfaceBlock, packetBlock, sectionBlock } = await importBuilt('matchers/capture/write-blocks.js');
const { udpPacket } = await importBuilt('matchers/capture/write-packets.js');

const CORE = { address: '2001:db8::1', port: 5060 };
const SECONDS_APART = 0.001;

/** The packet of a recorded entry, as it would be in call number `n` between `ue` and `CORE`. */
function moved({ from, wire, message }, ue, n) {
  const [source, destination] = from === 'ue' ? [ue, CORE] : [CORE, ue];
  const [head, body] = inCall(n, String(message))
    .replaceAll(`[${wire.source.address}]:${wire.source.port}`, `[${source.address}]:${source.port}`)
    .replaceAll(
      `[${wire.destination.address}]:${wire.destination.port}`,
      `[${destination.address}]:${destination.port}`,
    )
    .replace(/;received=::1\b/, `;received=${destination.address}`)
    .replace(/;rport=\d+/, `;rport=${destination.port}`)
    .split('\r\n\r\n');
  const text = `${head.replace(/(Content-Length: )\d+/, `$1${Buffer.byteLength(body)}`)}\r\n\r\n${body}`;
  return { from, bytes: Buffer.from(text), wire: { ...wire, source, destination } };
}

/** Each UE registers, and then places and takes calls in turn. */
function* packetsOfUe(index, { outgoing, incoming }, callNumbers) {
  const ue = { address: `2001:db8:1::${(index + 1).toString(16)}`, port: 5060 };
  for (let flows = [outgoing.registration]; ; flows = [outgoing.call, incoming.call]) {
    for (const flow of flows) {
      const n = callNumbers.next++;
      for (const entry of flow) yield moved(entry, ue, n);
    }
  }
}

/** `count` packets of `ueCount` UEs, whose calls overlap. */
export async function busyPackets(count, ueCount) {
  const recordings = { outgoing: await outgoingCall('digest'), incoming: await incomingCall('digest') };
  const callNumbers = { next: 0 };
  const ues = Array.from({ length: ueCount }, (_, index) => packetsOfUe(index, recordings, callNumbers));
  return Array.from({ length: count }, (_, i) => ({ ...ues[i % ueCount].next().value, time: i * SECONDS_APART }));
}

/** A pcapng file as a sniffer writes it: nothing in it says which side is the UE. */
export function captureOf(packets) {
  const blocks = packets.map(({ time, wire, bytes }) => packetBlock(0, time, udpPacket(wire, bytes)));
  return Buffer.concat([sectionBlock('benchmark'), interfaceBlock(RAW_IP), ...blocks]);
}
