import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expandEspKeys, openEsp, ReplayWindow, readEspHeader, sealEsp } from '../../../matchers/auth/esp.ts';
import { encryptionAlgorithms, integrityAlgorithms } from '../../../matchers/auth/sec-agree.ts';

const session = { ik: Buffer.from('0123456789abcdef'), ck: Buffer.from('ghijklmnopqrstuv') };
const keysFor = (pair) => expandEspKeys({ spi: 0xfffffffe, source: '::1', destination: '::2', ...pair }, session);

test('keys are expanded as the algorithms need them', () => {
  const { integrityKey, encryptionKey } = keysFor({ alg: 'hmac-sha-1-96', ealg: 'des-ede3-cbc' });
  expect(`${integrityKey}`).toBe('0123456789abcdef\0\0\0\0');
  expect(`${encryptionKey}`).toBe('ghijklmnopqrstuvghijklmn');
  expect(() => keysFor({ alg: 'constructor', ealg: 'null' })).toThrow('It has hmac-sha-1-96, hmac-md5-96');
});

describe.each(integrityAlgorithms.flatMap((alg) => encryptionAlgorithms.map((ealg) => ({ alg, ealg }))))(
  '$alg with $ealg',
  (pair) => {
    const keys = keysFor(pair);

    test('carries a payload of any length', () => {
      for (let length = 0; length < 40; length++) {
        const content = { protocol: 17, payload: Buffer.alloc(length, length) };
        const packet = sealEsp(keys, 7, content);
        expect(packet.length % 4).toBe(0);
        expect(readEspHeader(packet)).toEqual({ spi: 0xfffffffe, sequence: 7 });
        expect(openEsp(keys, packet)).toEqual(content);
      }
    });

    test('opens no packet that is changed or cut', () => {
      const packet = sealEsp(keys, 1, { protocol: 6, payload: Buffer.from('REGISTER') });
      for (const [i, byte] of packet.entries()) {
        expect(openEsp(keys, packet.with(i, byte ^ 1)).fault).toBe('icv');
        expect(openEsp(keys, packet.subarray(0, i))).toHaveProperty('fault');
      }
    });
  },
);

test('an authentic packet in another cipher is unreadable', () => {
  const [plain, aes] = ['null', 'aes-cbc'].map((ealg) => keysFor({ alg: 'hmac-md5-96', ealg }));
  const reasonFor = (length) => openEsp(aes, sealEsp(plain, 1, { protocol: 6, payload: Buffer.alloc(length) })).reason;
  expect(reasonFor(34)).toContain('whole blocks of 16');
  expect(reasonFor(46)).toContain('padding');
});

test('the window admits each number once, unless it is 0 or 64 behind the highest', () => {
  const number = fc.oneof({ weight: 30, arbitrary: fc.nat(140) }, { weight: 1, arbitrary: fc.constant(2 ** 32 - 1) });
  fc.assert(
    fc.property(fc.array(number, { size: 'medium' }), (numbers) => {
      const window = new ReplayWindow();
      const seen = new Set([0]);
      for (const sequence of numbers) {
        const isFresh = !seen.has(sequence) && sequence > Math.max(...seen) - 64;
        expect(window.admit(sequence) === undefined).toBe(isFresh);
        if (isFresh) seen.add(sequence);
      }
    }),
  );
});
