import type { Buffer } from 'node:buffer';
import { Recent } from '../rules/evidence/recent.ts';
import { addressBytes } from '../sip/host.ts';

export interface Fragment {
  readonly id: number;
  readonly offset: number;
  readonly isLast: boolean;
}

export interface IpPacket {
  readonly source: string;
  readonly destination: string;
  readonly protocol: number;
  readonly payload: Buffer;
  /** Whether the capture kept only its start. */
  readonly isCut: boolean;
  readonly fragment?: Fragment | undefined;
}

/** 4 or 16 bytes as text, in the form of RFC 5952. */
export function addressText(bytes: ArrayLike<number>, at = 0, size = bytes.length): string {
  if (size === 4) return `${bytes[at]}.${bytes[at + 1]}.${bytes[at + 2]}.${bytes[at + 3]}`;
  const groups: string[] = [];
  let longest = { start: 0, length: 1 };
  for (let i = 0, zeros = 0; i < 8; i++) {
    const group = ((bytes[at + 2 * i] ?? 0) << 8) | (bytes[at + 2 * i + 1] ?? 0);
    groups.push(group.toString(16));
    zeros = group === 0 ? zeros + 1 : 0;
    if (zeros > longest.length) longest = { start: i + 1 - zeros, length: zeros };
  }
  const { start, length } = longest;
  return length < 2
    ? groups.join(':')
    : `${groups.slice(0, start).join(':')}::${groups.slice(start + length).join(':')}`;
}

/** One spelling for each address or name. */
export function canonicalHost(host: string): string {
  const bytes = addressBytes(host);
  return bytes ? addressText(bytes) : host.toLowerCase();
}

function readIpv4(bytes: Buffer): IpPacket | undefined {
  const start = (bytes.readUInt8(0) & 0x0f) * 4;
  // A sender that leaves segmentation to its network card may write no length.
  const end = bytes.readUInt16BE(2) || bytes.length;
  if (start < 20 || end < start) return undefined;
  const flags = bytes.readUInt16BE(6);
  return {
    source: addressText(bytes, 12, 4),
    destination: addressText(bytes, 16, 4),
    protocol: bytes.readUInt8(9),
    payload: bytes.subarray(start, end),
    isCut: end > bytes.length,
    fragment:
      flags & 0x3fff
        ? { id: bytes.readUInt16BE(4), offset: (flags & 0x1fff) * 8, isLast: !(flags & 0x2000) }
        : undefined,
  };
}

const FRAGMENT = 44;
const AUTHENTICATION = 51;
/** Hop-by-hop, routing and destination options. */
const OPTIONS = [0, 43, 60];

/** Steps over the extension headers of RFC 8200 §4, as far as the payload or a fragment of it. */
export function pastExtensions(packet: IpPacket): IpPacket {
  let { protocol, payload, fragment } = packet;
  while (
    !fragment &&
    payload.length >= 8 &&
    (protocol === FRAGMENT || protocol === AUTHENTICATION || OPTIONS.includes(protocol))
  ) {
    const units = payload.readUInt8(1);
    let size = protocol === AUTHENTICATION ? (units + 2) * 4 : (units + 1) * 8;
    if (protocol === FRAGMENT) {
      const field = payload.readUInt16BE(2);
      fragment = { id: payload.readUInt32BE(4), offset: field & 0xfff8, isLast: !(field & 1) };
      size = 8;
    }
    protocol = payload.readUInt8(0);
    payload = payload.subarray(size);
  }
  return payload === packet.payload ? packet : { ...packet, protocol, payload, fragment };
}

// A capture has far fewer hosts than packets, and writing an IPv6 address is slow.
const written = new Recent<string>(4096);

function ipv6Text(bytes: Buffer, at: number): string {
  const key = bytes.toString('latin1', at, at + 16);
  const known = written.get(key);
  if (known) return known;
  const text = addressText(bytes, at, 16);
  written.set(key, text);
  return text;
}

function readIpv6(bytes: Buffer): IpPacket {
  const end = 40 + (bytes.readUInt16BE(4) || bytes.length - 40);
  return pastExtensions({
    source: ipv6Text(bytes, 8),
    destination: ipv6Text(bytes, 24),
    protocol: bytes.readUInt8(6),
    payload: bytes.subarray(40, end),
    isCut: end > bytes.length,
    fragment: undefined,
  });
}

/** Checksums are not verified: a capture on the sender is taken before its network card fills them in. */
export function readIp(bytes: Buffer): IpPacket | undefined {
  const version = (bytes[0] ?? 0) >> 4;
  if (version === 4 && bytes.length >= 20) return readIpv4(bytes);
  return version === 6 && bytes.length >= 40 ? readIpv6(bytes) : undefined;
}
