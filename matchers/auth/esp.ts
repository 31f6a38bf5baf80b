// ESP in transport mode (RFC 4303), with the algorithms of TS 33.203. A packet here begins at its SPI.
import { Buffer } from 'node:buffer';
import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import { toBuffer } from '../sip/bytes.ts';
import type { EspKeys } from '../trace/packet.ts';
import type { SessionKeys } from './aka.ts';
import type { EncryptionAlgorithm, IntegrityAlgorithm } from './sec-agree.ts';

export const ESP_PROTOCOL = 50;
const HEADER_BYTES = 8;
const TRAILER_BYTES = 2;
const ICV_BYTES = 12;

interface Integrity {
  readonly hash: string;
  /** TS 33.203 Annex I. */
  expand(ik: Uint8Array): Uint8Array;
}

interface Encryption {
  readonly cipher?: string;
  readonly ivBytes: number;
  /** RFC 4303 §2.4: the cipher's block, and at least four bytes. */
  readonly blockBytes: number;
  expand(ck: Uint8Array): Uint8Array;
}

const integrity: Record<IntegrityAlgorithm, Integrity> = {
  'hmac-sha-1-96': { hash: 'sha1', expand: (ik) => Buffer.concat([ik, Buffer.alloc(4)]) },
  'hmac-md5-96': { hash: 'md5', expand: (ik) => ik },
};

const encryption: Record<EncryptionAlgorithm, Encryption> = {
  'aes-cbc': { cipher: 'aes-128-cbc', ivBytes: 16, blockBytes: 16, expand: (ck) => ck },
  'des-ede3-cbc': {
    cipher: 'des-ede3-cbc',
    ivBytes: 8,
    blockBytes: 8,
    expand: (ck) => Buffer.concat([ck, ck.subarray(0, 8)]),
  },
  null: { ivBytes: 0, blockBytes: 4, expand: () => new Uint8Array() },
};

function algorithm<T>(table: Record<string, T>, name: string): T {
  if (Object.hasOwn(table, name)) return table[name] as T;
  throw new RangeError(`ESP has no algorithm ${name}. It has ${Object.keys(table).join(', ')}.`);
}

/** Gives an SA its keys, from those of an AKA run. */
export function expandEspKeys(
  { spi, source, destination, alg, ealg }: Omit<EspKeys, 'integrityKey' | 'encryptionKey'>,
  { ik, ck }: Pick<SessionKeys, 'ik' | 'ck'>,
): EspKeys {
  const integrityKey = algorithm(integrity, alg).expand(ik);
  return { spi, source, destination, alg, ealg, integrityKey, encryptionKey: algorithm(encryption, ealg).expand(ck) };
}

export interface EspHeader {
  readonly spi: number;
  readonly sequence: number;
}

/** What a packet protects. */
export interface EspContent {
  /** The Next Header: 6 for TCP, 17 for UDP. */
  readonly protocol: number;
  /** From the TCP or UDP header on. */
  readonly payload: Uint8Array;
}

export interface EspFault {
  /** `icv`: the packet is not authentic. `format`: it is too short, or authentic and yet unreadable. */
  readonly fault: 'icv' | 'format';
  readonly reason: string;
}

/** Undefined for a packet too short to have one. */
export function readEspHeader(packet: Uint8Array): EspHeader | undefined {
  const bytes = toBuffer(packet);
  return bytes.length < HEADER_BYTES ? undefined : { spi: bytes.readUInt32BE(0), sequence: bytes.readUInt32BE(4) };
}

function icvOf({ alg, integrityKey }: EspKeys, covered: Uint8Array): Buffer {
  return createHmac(algorithm(integrity, alg).hash, integrityKey).update(covered).digest().subarray(0, ICV_BYTES);
}

export function sealEsp(keys: EspKeys, sequence: number, { protocol, payload }: EspContent): Uint8Array {
  const { cipher, ivBytes, blockBytes } = algorithm(encryption, keys.ealg);
  const padLength = -(payload.length + TRAILER_BYTES) & (blockBytes - 1);
  const padding = Array.from({ length: padLength }, (_, i) => i + 1);
  const plain = Buffer.concat([payload, Buffer.from([...padding, padLength, protocol])]);
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32BE(keys.spi, 0);
  header.writeUInt32BE(sequence, 4);
  const iv = randomBytes(ivBytes);
  const body = cipher ? createCipheriv(cipher, keys.encryptionKey, iv).setAutoPadding(false).update(plain) : plain;
  const covered = Buffer.concat([header, iv, body]);
  return Buffer.concat([covered, icvOf(keys, covered)]);
}

function unpad(plain: Buffer): EspContent | EspFault {
  const padLength = plain.readUInt8(plain.length - TRAILER_BYTES);
  const end = plain.length - TRAILER_BYTES - padLength;
  if (end < 0 || !plain.subarray(end, end + padLength).every((byte, i) => byte === i + 1))
    return { fault: 'format', reason: 'Its padding is not 1, 2, 3 and so on (RFC 4303 §2.4)' };
  return { protocol: plain.readUInt8(plain.length - 1), payload: plain.subarray(0, end) };
}

/** Verifies and decrypts a packet. Whether its SPI and its sequence number are due is for the caller to say. */
export function openEsp(keys: EspKeys, packet: Uint8Array): EspContent | EspFault {
  const { cipher, ivBytes, blockBytes } = algorithm(encryption, keys.ealg);
  const bytes = toBuffer(packet);
  if (bytes.length < HEADER_BYTES + TRAILER_BYTES + ICV_BYTES)
    return { fault: 'format', reason: `It has only ${bytes.length} bytes` };
  const covered = bytes.subarray(0, -ICV_BYTES);
  if (!icvOf(keys, covered).equals(bytes.subarray(-ICV_BYTES)))
    return { fault: 'icv', reason: `Its ICV is wrong for ${keys.alg}` };
  const body = covered.subarray(HEADER_BYTES + ivBytes);
  if (body.length === 0 || body.length % blockBytes !== 0)
    return { fault: 'format', reason: `It does not hold whole blocks of ${blockBytes} bytes (RFC 4303 §2.4)` };
  if (!cipher) return unpad(body);
  const iv = covered.subarray(HEADER_BYTES, HEADER_BYTES + ivBytes);
  return unpad(createDecipheriv(cipher, keys.encryptionKey, iv).setAutoPadding(false).update(body));
}

const WINDOW_PACKETS = 64;

/** The anti-replay window of one inbound SA (RFC 4303 §3.4.3). */
export class ReplayWindow {
  #highest = 0;
  /** Bit n stands for the sequence number n below the highest. */
  #seen = 0n;

  /** Takes in the number of an authentic packet, or says why that packet must be dropped. */
  admit(sequence: number): string | undefined {
    const behind = this.#highest - sequence;
    if (sequence === 0) return 'Its sequence number is 0, and the first is 1';
    if (behind >= WINDOW_PACKETS)
      return `Its sequence number ${sequence} lies behind the window of ${WINDOW_PACKETS} that ends at ${this.#highest}`;
    if (behind < 0) {
      this.#seen = BigInt.asUintN(WINDOW_PACKETS, (this.#seen << BigInt(Math.min(-behind, WINDOW_PACKETS))) | 1n);
      this.#highest = sequence;
      return undefined;
    }
    const bit = 1n << BigInt(behind);
    if (this.#seen & bit) return `Its sequence number ${sequence} has been used before`;
    this.#seen |= bit;
    return undefined;
  }
}
