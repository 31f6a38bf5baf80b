import type { Buffer } from 'node:buffer';
import { RAW_IP } from './numbers.ts';

const IP_TYPES = new Set([0x0800, 0x86dd]);
const VLAN_TYPES = new Set([0x8100, 0x88a8, 0x9100]);
const PPPOE_SESSION = 0x8864;

function afterEtherType(bytes: Buffer, typeAt: number, start: number): Buffer | undefined {
  for (let at = typeAt, next = start; at + 2 <= bytes.length; at = next + 2, next += 4) {
    const type = bytes.readUInt16BE(at);
    if (IP_TYPES.has(type)) return bytes.subarray(next);
    if (type === PPPOE_SESSION) return bytes.subarray(next + 8);
    if (!VLAN_TYPES.has(type)) break;
  }
  return undefined;
}

type Unwrap = (bytes: Buffer) => Buffer | undefined;

const raw: Unwrap = (bytes) => bytes;
// The address family before it differs between systems, and the version in the IP header says as much.
const loopback: Unwrap = (bytes) => bytes.subarray(4);

/** By link type: finds the IP packet in a frame, if it has one. */
export const linkLayers: ReadonlyMap<number, Unwrap> = new Map<number, Unwrap>([
  [0, loopback],
  [108, loopback],
  // Ethernet, and the two versions of Linux's cooked header.
  [1, (bytes) => afterEtherType(bytes, 12, 14)],
  [113, (bytes) => afterEtherType(bytes, 14, 16)],
  [276, (bytes) => afterEtherType(bytes, 0, 20)],
  ...[RAW_IP, 12, 14, 228, 229].map((link) => [link, raw] as const),
]);
