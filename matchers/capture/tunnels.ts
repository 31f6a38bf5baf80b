import type { Buffer } from 'node:buffer';

const GTP_U_PORT = 2152;
const G_PDU = 255;
const NAT_TRAVERSAL_PORT = 4500;

/** The user's IP packet in a GTP-U datagram (TS 29.281 §5). */
export function insideGtp(ports: readonly number[], bytes: Buffer): Buffer | undefined {
  const flags = bytes[0] ?? 0;
  if (!ports.includes(GTP_U_PORT) || flags >> 4 !== 3 || bytes[1] !== G_PDU) return undefined;
  let at = flags & 7 ? 12 : 8;
  // Each extension header starts with its length in words, and ends with the type of the next.
  while (flags & 4 && bytes[at - 1]) {
    if (!bytes[at]) return undefined;
    at += 4 * bytes.readUInt8(at);
  }
  return bytes.subarray(at);
}

/** RFC 3948 §2: on this port, IKE starts with four zero bytes and ESP with its SPI. */
export function isEspInUdp(ports: readonly number[], bytes: Buffer): boolean {
  return ports.includes(NAT_TRAVERSAL_PORT) && bytes.length > 8 && bytes.readUInt32BE(0) !== 0;
}
