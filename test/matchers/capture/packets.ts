// Builds captures byte by byte, apart from the product's own writer.
import { sip } from '../../../matchers/sip/template.ts';

export const UE = [192, 0, 2, 7];
export const CORE = [192, 0, 2, 1];
export const v6 = (last) => [0x20, 1, 0x0d, 0xb8, ...new Array(11).fill(0), last];

export const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
export const u16 = (value) => [(value >> 8) & 255, value & 255];
export const u32 = (value) => [...u16(value >>> 16), ...u16(value)];
const zeros = (count) => Buffer.alloc(count);

export function ip(protocol, payload, { from = UE, to = CORE, offset = 0, more = false } = {}) {
  if (from.length === 4) {
    const flags = u16((more ? 0x2000 : 0) | (offset / 8));
    return bytes([0x45, 0], u16(20 + payload.length), [0, 9], flags, [64, protocol, 0, 0], from, to, payload);
  }
  const isPiece = offset > 0 || more;
  const rest = isPiece ? bytes([protocol, 0], u16(offset | Number(more)), u32(9), payload) : payload;
  return bytes([0x60, 0, 0, 0], u16(rest.length), [isPiece ? 44 : protocol, 64], from, to, rest);
}

export const udp = (data, from = 5060, to = 5060) =>
  bytes(u16(from), u16(to), u16(8 + Buffer.byteLength(data)), zeros(2), data);
export const tcp = (sequence, data, { flags = 0x10, ack = 0, from = 40000, to = 5060 } = {}) =>
  bytes(u16(from), u16(to), u32(sequence), u32(ack), [0x50, flags], zeros(6), data);
export const up = (text, from = UE) => ip(17, udp(text), { from });
export const down = (text, to = UE) => ip(17, udp(text), { from: CORE, to });
export const gtp = (packet) =>
  ip(17, udp(bytes([0x34, 255], u16(packet.length + 8), u32(1), [0, 0, 0, 0x85, 1, 0, 9, 0], packet), 2152, 2152), {
    from: [10, 0, 0, 1],
    to: [10, 0, 0, 2],
  });

/** Big-endian pcap, with `step` seconds between packets. */
export function pcap(packets, { link = 101, step = 0.001, snap = 65535 } = {}) {
  const record = (packet, i) => {
    const kept = packet.subarray(0, snap);
    const time = [u32(Math.floor(i * step)), u32(Math.round(((i * step) % 1) * 1e6))];
    return bytes(...time, u32(kept.length), u32(packet.length), kept);
  };
  return bytes(u32(0xa1b2c3d4), [0, 2, 0, 4], zeros(8), u32(snap), u32(link), ...packets.map(record));
}

export const register = ({ cseq = 1, user = 'a', expires = 600000, more = 'Supported: path' } = {}) => sip`
  REGISTER sip:ims.test SIP/2.0
  Via: SIP/2.0/UDP ue.ims.test:5060;branch=z9hG4bK${user}${cseq};rport
  Max-Forwards: 70
  From: "Zoë" <sip:${user}@ims.test>;tag=1
  To: <sip:${user}@ims.test>
  Call-ID: register-${user}
  CSeq: ${cseq} REGISTER
  Contact: <sip:${user}@ue.ims.test:5060>
  Authorization: Digest username="${user}",realm="ims.test",uri="sip:ims.test",nonce="",response=""
  Expires: ${expires}
  ${more}
  Content-Length: 0`;

export function reply(request, status, ...rows) {
  const copied = request.split('\r\n').filter((row) => /^(Via|From|To|Call-ID|CSeq):/.test(row));
  const tagged = copied.map((row) => (row.startsWith('To') && !row.includes('tag=') ? `${row};tag=2` : row));
  return [`SIP/2.0 ${status}`, ...tagged, ...rows, 'Content-Length: 0', '', ''].join('\r\n');
}

export const broken = ({ messages }) =>
  messages.flatMap(({ findings }) => findings.filter(({ outcome }) => outcome === 'broken').map(({ rule }) => rule));
