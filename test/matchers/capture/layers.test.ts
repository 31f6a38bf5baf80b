import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { makeVector } from '../../../matchers/auth/aka.ts';
import { expandEspKeys, sealEsp } from '../../../matchers/auth/esp.ts';
import { CaptureChecker } from '../../../matchers/capture/checker.ts';
import { writeEspSa } from '../../../matchers/capture/esp-sa.ts';
import { writePcapng } from '../../../matchers/capture/write.ts';
import { Trace } from '../../../matchers/trace/trace.ts';
import { checkCapture } from '../../../plugin/check-capture.ts';
import { broken, bytes, CORE, down, gtp, ip, pcap, register, reply, tcp, UE, udp, up, v6 } from './packets.ts';

const text = register({ expires: 3600 });
const packet = up(text);
const macs = Buffer.alloc(12);
const stream = bytes(text, '\r\n\r\n', register({ user: 'b' }));

async function expectTheRegister(file, source = '192.0.2.7') {
  const result = await checkCapture(file);
  expect(result).toMatchObject({ messages: [{ source, generic: 'generic_REGISTER' }], warnings: [], pass: false });
  expect(broken(result)).toEqual(['register-asks-600000']);
}

test.each([
  ['Ethernet with a trailer', 1, bytes(macs, [8, 0], packet, [1, 2, 3, 4])],
  ['two VLAN tags', 1, bytes(macs, [0x88, 0xa8, 0, 1, 0x81, 0, 0, 2, 8, 0], packet)],
  ['PPPoE', 1, bytes(macs, [0x88, 0x64], Buffer.alloc(8), packet)],
  ['Linux cooked', 113, bytes(Buffer.alloc(14), [8, 0], packet)],
  ['Linux cooked v2', 276, bytes([8, 0], Buffer.alloc(18), packet)],
  ['loopback', 0, bytes([2, 0, 0, 0], packet)],
  ['raw IP', 101, packet],
  ['GTP-U with an extension header', 101, gtp(packet)],
  ['IP in IP', 101, ip(4, packet, { from: v6(8), to: v6(9) })],
])('reads %s', (_, link, frame) => expectTheRegister(pcap([frame], { link })));

test('counts a packet once on all its hops, behind a NAT too', () =>
  expectTheRegister(pcap([gtp(packet), gtp(packet), packet, up(text, [198, 51, 100, 1])])));

test.each([
  ['192.0.2.7', {}],
  ['2001:db8::7', { from: v6(7), to: v6(1) }],
])('joins fragments from %s, out of order and repeated', (source, ends) => {
  const whole = udp(text);
  const first = ip(17, whole.subarray(0, 160), { ...ends, more: true });
  const last = ip(17, whole.subarray(160), { ...ends, offset: 160 });
  return expectTheRegister(pcap([last, last, first, first]), source);
});

describe('TCP', () => {
  const start = 2 ** 32 - 100;
  const segment = (from, to) => ip(6, tcp((start + from) % 2 ** 32, stream.subarray(from, to)));
  const syn = ip(6, tcp(start - 1, '', { flags: 2 }));

  test('is put in order across a wrap, with overlaps', async () => {
    const { messages, warnings } = await checkCapture(
      pcap([syn, segment(0, 5), segment(300), syn, segment(3, 120), segment(0, 5), segment(100, 310)]),
    );
    expect([messages.map(({ packet }) => packet), warnings]).toEqual([[7, 7], []]);
  });

  test('is picked up within a message', async () => {
    expect(await checkCapture(pcap([segment(50)]))).toMatchObject({ messages: [{}], pass: true });
  });

  test('goes on after a segment that the capture missed', async () => {
    const result = await checkCapture(pcap([syn, segment(0, 100), segment(200)]));
    expect(result).toMatchObject({ messages: [{}], pass: true, warnings: [expect.stringContaining('misses part')] });
  });

  test('of another protocol is left alone, though it quotes SIP', async () => {
    const http = ip(6, tcp(start, `POST /log HTTP/1.1\r\n\r\n${text}`));
    await expect(checkCapture(pcap([syn, http]))).rejects.toThrow('holds no SIP message');
  });
});

describe.each([
  ['hmac-sha-1-96', 'aes-cbc'],
  ['hmac-md5-96', 'des-ede3-cbc'],
  ['hmac-md5-96', 'null'],
])('ESP with %s and %s', (alg, ealg) => {
  const subscriber = { k: '11'.repeat(16), opc: '22'.repeat(16) };
  const vector = makeVector(subscriber, Buffer.alloc(16, 3), 32, '8000');
  const keys = expandEspKeys({ spi: 300, source: '192.0.2.7', destination: '192.0.2.1', alg, ealg }, vector);
  const offer = `WWW-Authenticate: Digest realm="ims.test",nonce="${vector.nonce}",algorithm=AKAv1-MD5`;
  const challenge = down(reply(text, '401 Unauthorized', offer, 'Security-Server: ipsec-3gpp'));
  const sealed = sealEsp(keys, 1, { protocol: 17, payload: udp(register({ cseq: 2 })) });
  const file = pcap([packet, challenge, ip(50, sealed)]);
  const count = async (...args) => (await checkCapture(...args)).messages.length;

  test('opens with an esp_sa file, or K and OPc, in UDP too', async () => {
    expect(await count(file, { espKeys: `# keys\r\n${writeEspSa(keys)}` })).toBe(2);
    expect(await count(file, { subscriber })).toBe(2);
    expect(await count(pcap([packet, challenge, ip(17, udp(sealed, 4500, 4500))]), { subscriber })).toBe(2);
  });

  test('opens with the keys in a 401 inside the network', async () => {
    const hex = (key) => Buffer.from(key).toString('hex');
    const inner = reply(
      text,
      '401 Unauthorized',
      'Via: SIP/2.0/UDP p',
      `${offer},ck="${hex(vector.ck)}",ik="${hex(vector.ik)}"`,
    );
    const inside = ip(17, udp(inner), { from: [192, 0, 2, 2], to: CORE });
    expect(await checkCapture(pcap([packet, inside, challenge, ip(50, sealed)]))).toMatchObject({
      messages: [{}, {}],
      warnings: [],
    });
  });

  test('without the right keys is read only if it is not encrypted', async () => {
    const { messages, warnings } = await checkCapture(file, { subscriber: { ...subscriber, k: '00'.repeat(16) } });
    expect(messages).toHaveLength(ealg === 'null' ? 2 : 1);
    expect(warnings[0]).toContain('does not fit');
    expect(warnings.slice(1)).toEqual(ealg === 'null' ? [] : [expect.stringContaining('SPI 300 cannot be read')]);
  });
});

describe('damage', () => {
  const trace = new Trace();
  for (const user of 'ab') trace.record({ from: 'ue', bytes: Buffer.from(register({ user })) });
  const pcapng = Buffer.from(writePcapng(trace));
  const second = up(register({ user: 'b' }));

  test.each([
    ['a truncated pcap', pcap([packet, second]).subarray(0, -9), 'truncated after packet 1'],
    ['a truncated pcapng', pcapng.subarray(0, -9), 'truncated after packet 1'],
    ['a wrong block length', bytes(pcapng.subarray(0, -4), [1, 2, 3, 4]), 'damaged after packet 1'],
    ['a snap length', pcap([packet, up(register({ user: 'b'.repeat(99) }))], { snap: 600 }), 'snap length'],
    ['a lost fragment', pcap([packet, ip(17, udp(text).subarray(0, 160), { more: true })]), 'fragments'],
  ])('%s gives what it holds, with a warning', async (_, file, warning) => {
    expect(await checkCapture(file)).toMatchObject({ messages: [{}], warnings: [expect.stringContaining(warning)] });
  });

  const samples = [
    pcapng,
    pcap([gtp(packet), down(reply(text, '200 OK')), ip(6, tcp(1, stream)), ip(50, packet)]),
    pcap([ip(17, udp(text), { from: v6(7), to: v6(1), more: true }), ip(17, udp(text), { from: UE, offset: 8 })]),
    stream,
    Buffer.from(`\ufeff${text}`, 'utf16le'),
  ];

  function outcome(file, size) {
    const found = [];
    try {
      const checker = new CaptureChecker({}, { onMessage: ({ ruling }) => found.push(ruling) });
      for (let at = 0; at < file.length; at += size) checker.push(file.subarray(at, at + size));
      checker.end();
    } catch (error) {
      if (error.name !== 'CaptureError') throw error;
    }
    return found;
  }

  test('of any kind throws nothing but CaptureError, and how the bytes arrive changes nothing', () => {
    const byte = fc.oneof(fc.constantFrom(0, 10, 255), fc.nat(255));
    const edits = fc.array(fc.tuple(fc.oneof(fc.nat(120), fc.nat(2000)), byte), { maxLength: 8 });
    const holds = (sample, changes, cut, size) => {
      const file = Buffer.from(sample.subarray(0, cut));
      for (const [at, value] of changes) file[at % file.length] = value;
      expect(outcome(file, size)).toEqual(outcome(file, file.length));
    };
    const sizes = fc.integer({ min: 1, max: 200 });
    fc.assert(fc.property(fc.constantFrom(...samples), edits, fc.nat(9000), sizes, holds), { numRuns: 1000 });
  }, 60_000);
});
