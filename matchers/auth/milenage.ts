import { Buffer } from 'node:buffer';
import { createCipheriv } from 'node:crypto';

/** The functions f1 to f5* of TS 33.102 §6.3, for one key and one RAND. */
export interface AkaFunctions {
  readonly res: Uint8Array;
  readonly ck: Uint8Array;
  readonly ik: Uint8Array;
  readonly ak: Uint8Array;
  /** f5*: conceals SQN in AUTS. */
  readonly resyncAk: Uint8Array;
  /** f1: proves the network. */
  macA(sqn: Uint8Array, amf: Uint8Array): Uint8Array;
  /** f1*: proves AUTS. */
  macS(sqn: Uint8Array, amf: Uint8Array): Uint8Array;
}

export function xor(a: Uint8Array, b: Uint8Array): Buffer {
  return Buffer.from(a.map((byte, i) => byte ^ (b[i] ?? 0)));
}

function encrypt(key: Uint8Array, block: Uint8Array): Buffer {
  return createCipheriv('aes-128-ecb', key, null).setAutoPadding(false).update(block);
}

export function rotate(block: Uint8Array, bytes: number): Buffer {
  return Buffer.concat([block.subarray(bytes), block.subarray(0, bytes)]);
}

export function deriveOpc(k: Uint8Array, op: Uint8Array): Uint8Array {
  return xor(encrypt(k, op), op);
}

/** Milenage (TS 35.206 §4.1), with its default rotations and constants. */
export function milenage(k: Uint8Array, opc: Uint8Array, rand: Uint8Array): AkaFunctions {
  const temp = encrypt(k, xor(rand, opc));
  const out = (rotation: number, constant: number): Buffer => {
    const block = rotate(xor(temp, opc), rotation);
    block.writeUInt8(block.readUInt8(15) ^ constant, 15);
    return xor(encrypt(k, block), opc);
  };
  const out1 = (sqn: Uint8Array, amf: Uint8Array): Buffer =>
    xor(encrypt(k, xor(temp, rotate(xor(Buffer.concat([sqn, amf, sqn, amf]), opc), 8))), opc);
  const out2 = out(0, 1);
  return {
    res: out2.subarray(8),
    ak: out2.subarray(0, 6),
    ck: out(4, 2),
    ik: out(8, 4),
    resyncAk: out(12, 8).subarray(0, 6),
    macA: (sqn, amf) => out1(sqn, amf).subarray(0, 8),
    macS: (sqn, amf) => out1(sqn, amf).subarray(8),
  };
}
