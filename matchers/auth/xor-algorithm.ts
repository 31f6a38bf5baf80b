import { Buffer } from 'node:buffer';
import { type AkaFunctions, rotate, xor } from './milenage.ts';

/** The test algorithm of TS 34.108 §8.1.2, which test SIMs use in the place of Milenage. It keeps nothing secret. */
export function xorAlgorithm(k: Uint8Array, rand: Uint8Array, resLength: number): AkaFunctions {
  const mixed = xor(k, rand);
  const ak = mixed.subarray(3, 9);
  const mac = (sqn: Uint8Array, amf: Uint8Array): Uint8Array => xor(mixed.subarray(0, 8), Buffer.concat([sqn, amf]));
  return {
    res: mixed.subarray(0, resLength),
    ck: rotate(mixed, 1),
    ik: rotate(mixed, 2),
    ak,
    resyncAk: ak,
    macA: mac,
    macS: mac,
  };
}
