import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { makeAuts, makeVector, openAuts, openChallenge } from '../../../matchers/auth/aka.ts';
import { digestResponse } from '../../../matchers/auth/digest.ts';

const secret = { k: '465b5ce8b199b49faa5f0a2ee238a6bc', op: 'cdc202d5123e20f62b6d676ac72cb318' };
const other = { ...secret, k: secret.op };
const rand = Buffer.from('23553cbe9637a89d218ae64dae47bf35', 'hex');

test('Milenage gives test set 1 of TS 35.207', () => {
  const { res, ck, ik, autn, nonce } = makeVector(secret, rand, 0xff9bb4d0b607, 'b9b9');
  expect([res, ck, ik, autn].map((bytes) => Buffer.from(bytes).toString('hex'))).toEqual([
    'a54211d5e3ba50bf',
    'b40ba9a3c58b2a05bbf0d987b21bf8cb',
    'f769bcd751044604127672711c6d3441',
    '55f328b43577b9b94a9ffac354dfafb3',
  ]);
  expect([secret, other].map((each) => openChallenge(each, nonce).authentic)).toEqual([true, false]);
});

test('AUTS carries SQN to the holder of the same key only', () => {
  expect([secret, other].map((each) => openAuts(each, rand, makeAuts(secret, rand, 99)))).toEqual([99, undefined]);
});

test('the digest of RFC 2617 §3.5', () => {
  const input = {
    username: 'Mufasa',
    realm: 'testrealm@host.com',
    password: 'Circle Of Life',
    method: 'GET',
    uri: '/dir/index.html',
    nonce: 'dcd98b7102dd2f0e8b11d0f600bfb0c093',
    qop: 'auth',
    nc: '00000001',
    cnonce: '0a4f113b',
  };
  expect(digestResponse(input)).toBe('6629fae49393a05397450978507c4ef1');
});

test('a RES with a zero byte counts whole', () => {
  const md5 = (text) => createHash('md5').update(text, 'latin1').digest('hex');
  const input = { username: 'u', realm: 'r', password: Buffer.from([1, 0, 255]), method: 'M', uri: 'x', nonce: 'n' };
  expect(digestResponse(input)).toBe(md5(`${md5('u:r:\x01\x00\xff')}:n:${md5('M:x')}`));
});
