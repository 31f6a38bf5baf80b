import { Buffer } from 'node:buffer';
import { createHmac } from 'node:crypto';
import { type AkaFunctions, deriveOpc, milenage, xor } from './milenage.ts';
import { xorAlgorithm } from './xor-algorithm.ts';

/** What a SIM and its home network share, in hexadecimal. Milenage needs either `op` or `opc`. */
export interface AkaSecret {
  readonly k: string;
  readonly op?: string | undefined;
  readonly opc?: string | undefined;
  /** `milenage` when absent. */
  readonly algorithm?: 'milenage' | 'xor' | undefined;
  /** The bytes of RES that a SIM with the XOR algorithm gives, from 4 to 16. 16 when absent. */
  readonly resLength?: number | undefined;
}

export interface SessionKeys {
  readonly res: Uint8Array;
  readonly ck: Uint8Array;
  readonly ik: Uint8Array;
}

export interface AkaVector extends SessionKeys {
  readonly rand: Uint8Array;
  readonly autn: Uint8Array;
  /** RFC 3310 §3.2: RAND and AUTN in base64. */
  readonly nonce: string;
}

/** What a SIM makes of a challenge. Whether `sqn` is fresh is for the caller to decide. */
export interface OpenedChallenge extends SessionKeys {
  readonly rand: Uint8Array;
  readonly sqn: number;
  /** Whether the MAC shows that the sender holds the same secret. */
  readonly authentic: boolean;
}

// TS 33.102 §6.3.3: MAC-S is computed over an AMF of zeros.
const resyncAmf = new Uint8Array(2);

function functions({ k, op, opc, algorithm, resLength = 16 }: AkaSecret, rand: Uint8Array): AkaFunctions {
  const key = Buffer.from(k, 'hex');
  if (algorithm === 'xor') return xorAlgorithm(key, rand, resLength);
  if (opc !== undefined) return milenage(key, Buffer.from(opc, 'hex'), rand);
  if (op !== undefined) return milenage(key, deriveOpc(key, Buffer.from(op, 'hex')), rand);
  throw new TypeError('Milenage needs `op` or `opc` beside `k`.');
}

function sqnBytes(sqn: number): Buffer {
  const bytes = Buffer.alloc(6);
  bytes.writeUIntBE(sqn % 2 ** 48, 0, 6);
  return bytes;
}

export function writeAkaNonce(rand: Uint8Array, autn: Uint8Array): string {
  return Buffer.concat([rand, autn]).toString('base64');
}

/** The network's side of TS 33.102 §6.3.2. `amf` is in hexadecimal. */
export function makeVector(secret: AkaSecret, rand: Uint8Array, sqn: number, amf: string): AkaVector {
  const f = functions(secret, rand);
  const [sequence, field] = [sqnBytes(sqn), Buffer.from(amf, 'hex')];
  const autn = Buffer.concat([xor(sequence, f.ak), field, f.macA(sequence, field)]);
  return { rand, autn, nonce: writeAkaNonce(rand, autn), res: f.res, ck: f.ck, ik: f.ik };
}

/** The SIM's side of TS 33.102 §6.3.3. Undefined when the nonce is too short to hold RAND and AUTN. */
export function openChallenge(secret: AkaSecret, nonce: string): OpenedChallenge | undefined {
  const bytes = Buffer.from(nonce, 'base64');
  if (bytes.length < 32) return undefined;
  const rand = bytes.subarray(0, 16);
  const f = functions(secret, rand);
  const sqn = xor(bytes.subarray(16, 22), f.ak);
  const authentic = bytes.subarray(24, 32).equals(f.macA(sqn, bytes.subarray(22, 24)));
  return { rand, sqn: sqn.readUIntBE(0, 6), authentic, res: f.res, ck: f.ck, ik: f.ik };
}

/** The `auts` parameter (RFC 3310 §3.4), by which a SIM reports the highest SQN that it has accepted. */
export function makeAuts(secret: AkaSecret, rand: Uint8Array, sqn: number): string {
  const f = functions(secret, rand);
  const sequence = sqnBytes(sqn);
  return Buffer.concat([xor(sequence, f.resyncAk), f.macS(sequence, resyncAmf)]).toString('base64');
}

/** The SQN that an `auts` parameter reports; undefined when its MAC is wrong. */
export function openAuts(secret: AkaSecret, rand: Uint8Array, auts: string): number | undefined {
  const bytes = Buffer.from(auts, 'base64');
  if (bytes.length !== 14) return undefined;
  const f = functions(secret, rand);
  const sqn = xor(bytes.subarray(0, 6), f.resyncAk);
  return bytes.subarray(6).equals(f.macS(sqn, resyncAmf)) ? sqn.readUIntBE(0, 6) : undefined;
}

/** The digest password: RES itself under AKAv1 (RFC 3310 §3.3), and derived from all three keys under AKAv2 (RFC 4169 §3.1). */
export function akaPassword({ res, ik, ck }: SessionKeys, algorithm: string | undefined): string | Uint8Array {
  if (!/^akav2-/i.test(algorithm ?? '')) return res;
  return createHmac('md5', Buffer.concat([res, ik, ck]))
    .update('http-digest-akav2-password')
    .digest('base64');
}

/** The secret among the facts of a subscriber, if they are enough to make one. */
export function akaSecretOf(facts: Partial<AkaSecret>): AkaSecret | undefined {
  const isWhole = facts.k !== undefined && (facts.algorithm === 'xor' || (facts.op ?? facts.opc) !== undefined);
  return isWhole ? (facts as AkaSecret) : undefined;
}
