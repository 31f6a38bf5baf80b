import { Buffer } from 'node:buffer';
import { type AkaSecret, akaSecretOf, openChallenge, type SessionKeys } from '../auth/aka.ts';
import { type EspContent, expandEspKeys, openEsp } from '../auth/esp.ts';
import { encryptionAlgorithms, integrityAlgorithms } from '../auth/sec-agree.ts';
import { Recent } from '../rules/evidence/recent.ts';
import { toBuffer } from '../sip/bytes.ts';
import type { Message } from '../sip/message.ts';
import type { EspKeys, Protection, Wire } from '../trace/packet.ts';
import type { SubscriberFacts } from '../trace/setting.ts';
import type { Warn } from './errors.ts';
import type { IpPacket } from './ip.ts';
import { protocols } from './numbers.ts';

type Keys = Pick<SessionKeys, 'ck' | 'ik'>;

interface Opened {
  readonly protocol: number;
  readonly payload: Buffer;
  readonly protection: Protection;
}

const KEPT_KEYS = 16_384;
/** TS 33.203 §7.4: the old set, the established one and a temporary one. */
const SETS_OF_A_UE = 3;
/** Those of the integrity algorithms in use with ESP, the commonest first. */
const ICV_SIZES = [12, 16, 24, 32];

/** Tells a payload from the noise that a wrong cipher makes of it (RFC 5879 §8.3). */
function isPlausible({ protocol, payload }: EspContent): boolean {
  const bytes = toBuffer(payload);
  if (protocol === protocols.udp) return bytes.length >= 8 && bytes.readUInt16BE(4) === bytes.length;
  if (protocol === protocols.tcp)
    return bytes.length >= 20 && bytes.readUInt8(12) >= 0x50 && !(bytes.readUInt8(12) & 0x0e);
  if (protocol === protocols.ipv4) return bytes.length >= 20 && bytes.readUInt16BE(2) === bytes.length;
  return protocol === protocols.ipv6 && bytes.length >= 40 && bytes.readUInt16BE(4) === bytes.length - 40;
}

function openWith(keys: EspKeys, packet: Buffer): Opened | undefined {
  const content = openEsp(keys, packet);
  if ('fault' in content || !isPlausible(content)) return undefined;
  const { spi, alg, ealg } = keys;
  return { ...content, payload: toBuffer(content.payload), protection: { kind: 'esp', spi, alg, ealg } };
}

/** RFC 5879: without keys, a null cipher shows by its padding and by what it holds. */
function openUnencrypted(spi: number, packet: Buffer): Opened | undefined {
  for (const icv of ICV_SIZES) {
    const trailer = packet.length - icv - 2;
    const end = trailer - (packet[trailer] ?? 0);
    if (end < 8 || !packet.subarray(end, trailer).every((byte, i) => byte === i + 1)) continue;
    const content = { protocol: packet.readUInt8(trailer + 1), payload: packet.subarray(8, end) };
    if (isPlausible(content)) return { ...content, protection: { kind: 'esp', spi, ealg: 'null' } };
  }
  return undefined;
}

function keyIn(text: string | undefined): Buffer | undefined {
  return text && /^[\da-f]{32}$/i.test(text) ? Buffer.from(text, 'hex') : undefined;
}

/** Opens ESP with the keys that were given, those that the capture reveals, or none. */
export class EspReader {
  readonly #given = new Map<number, EspKeys[]>();
  readonly #secret: AkaSecret | undefined;
  readonly #warn: Warn;
  readonly #byNonce = new Recent<Keys>(KEPT_KEYS);
  /** By the address of a UE: the challenges that it got, the latest first. */
  readonly #nonces = new Recent<readonly string[]>(KEPT_KEYS);
  readonly #proven = new Recent<EspKeys>(KEPT_KEYS);

  constructor(given: readonly EspKeys[], subscriber: SubscriberFacts | undefined, warn: Warn) {
    for (const keys of given) this.#given.set(keys.spi, [...(this.#given.get(keys.spi) ?? []), keys]);
    this.#secret = akaSecretOf(subscriber ?? {});
    this.#warn = warn;
  }

  /** TS 24.229 §7.2A.1: inside the network a 401 has CK and IK, which the P-CSCF takes out. */
  learn(message: Message, { destination: { address } }: Wire): void {
    if (message.status !== 401) return;
    for (const { params } of message.authFields('www-authenticate').slice(0, SETS_OF_A_UE)) {
      const nonce = params.get('nonce') ?? '';
      const [ck, ik] = [keyIn(params.get('ck')), keyIn(params.get('ik'))];
      if (ck && ik) this.#byNonce.set(nonce, { ck, ik });
      if (!message.has('security-server')) continue;
      this.#nonces.set(address, [...new Set([nonce, ...(this.#nonces.get(address) ?? [])])].slice(0, SETS_OF_A_UE));
      const own = this.#secret && openChallenge(this.#secret, nonce);
      if (own?.authentic) this.#byNonce.set(nonce, own);
      else if (this.#secret) this.#warn(`The given K with its OP or OPc does not fit a challenge to ${address}.`);
    }
  }

  open(packet: IpPacket): Opened | undefined {
    const { source, destination, payload } = packet;
    const spi = payload.readUInt32BE(0);
    let hasKeys = false;
    for (const keys of this.#candidates(spi, packet)) {
      hasKeys = true;
      const opened = openWith(keys, payload);
      if (!opened) continue;
      this.#proven.set(`${spi} ${destination}`, keys);
      return opened;
    }
    const opened = openUnencrypted(spi, payload);
    const subject = `ESP from ${source} with SPI ${spi}`;
    if (!opened)
      this.#warn(`${subject} cannot be read: ${hasKeys ? 'its keys do not fit' : 'its keys are not known'}.`);
    else if (hasKeys) this.#warn(`${subject} is not encrypted and was read, but does not verify under its keys.`);
    return opened;
  }

  /** Every pair of algorithms is tried, since a faulty UE may not use the pair that it agreed to. */
  *#candidates(spi: number, { source, destination }: IpPacket): Generator<EspKeys> {
    const proven = this.#proven.get(`${spi} ${destination}`);
    if (proven) yield proven;
    yield* this.#given.get(spi) ?? [];
    for (const nonce of [source, destination].flatMap((address) => this.#nonces.get(address) ?? [])) {
      const keys = this.#byNonce.get(nonce);
      if (!keys) continue;
      for (const alg of integrityAlgorithms) {
        for (const ealg of encryptionAlgorithms) yield expandEspKeys({ spi, source, destination, alg, ealg }, keys);
      }
    }
  }
}
