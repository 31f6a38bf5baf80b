import { Buffer } from 'node:buffer';
import { addressBytes } from '../sip/host.ts';

/** What follows the IP header. */
export interface IpContent {
  readonly protocol: number;
  readonly payload: Uint8Array;
}

/** The 4 or 16 bytes of an IP address, which may have a zone. */
export function bytesOfAddress(address: string): Buffer {
  const bytes = addressBytes(address.replace(/%.*/, ''));
  if (!bytes) throw new TypeError(`${address} is not an IP address.`);
  return Buffer.from(bytes);
}

/** RFC 1071. */
function checksum(...parts: Uint8Array[]): number {
  const sum = Buffer.concat(parts).reduce((total, byte, i) => total + (i % 2 ? byte : byte << 8), 0);
  return 0xffff - (sum % 0xffff || 0xffff);
}

/** The checksum of UDP, TCP or ICMPv6. It is 0 over a payload that holds the right one. */
export function segmentChecksum(source: string, destination: string, { protocol, payload }: IpContent): number {
  const rest = Buffer.of(0, protocol, payload.length >> 8, payload.length);
  return checksum(bytesOfAddress(source), bytesOfAddress(destination), rest, payload);
}

export function writeIpPacket(
  source: string,
  destination: string,
  { protocol, payload }: IpContent,
  hopLimit = 64,
): Buffer {
  const addresses = Buffer.concat([bytesOfAddress(source), bytesOfAddress(destination)]);
  const length = payload.length;
  if (source.includes(':'))
    return Buffer.concat([Buffer.of(0x60, 0, 0, 0, length >> 8, length, protocol, hopLimit), addresses, payload]);
  const header = Buffer.of(0x45, 0, (length + 20) >> 8, length + 20, 0, 0, 0, 0, hopLimit, protocol, 0, 0);
  header.writeUInt16BE(checksum(header, addresses), 10);
  return Buffer.concat([header, addresses, payload]);
}
