import { Buffer } from 'node:buffer';
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { ByBytes } from '../../../matchers/rules/evidence/by-bytes.ts';

function filled(texts) {
  const seen = new ByBytes(8);
  for (const text of texts) seen.set(seen.find(Buffer.from(text)).key, { bytes: Buffer.from(text), text });
  return { seen, found: (text) => seen.find(Buffer.from(text)).value?.text };
}

test('bytes with the same checksum are told apart', () => {
  const twins = ['plumless', 'buckeroo'];
  expect(crc32(twins[0])).toBe(crc32(twins[1]));
  expect(twins.map(filled(['plumless']).found)).toEqual(['plumless', undefined]);
  expect(twins.map(filled(twins).found)).toEqual(twins);
});

test('making room keeps the newer half', () => {
  const texts = [...'abcdefghij'];
  const { seen, found } = filled(texts);
  seen.forgetOlderHalf();
  expect(texts.filter(found)).toEqual([...'fghij']);
});
