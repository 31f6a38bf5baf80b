import type { Message } from '../sip/message.ts';
import { type Parameterised, readInteger } from '../sip/tokens.ts';

export const integrityAlgorithms = ['hmac-sha-1-96', 'hmac-md5-96'] as const;
export const encryptionAlgorithms = ['aes-cbc', 'des-ede3-cbc', 'null'] as const;
export type IntegrityAlgorithm = (typeof integrityAlgorithms)[number];
export type EncryptionAlgorithm = (typeof encryptionAlgorithms)[number];

/** One `ipsec-3gpp` value of Security-Client or Security-Server (TS 33.203 Annex H). */
export interface IpsecMechanism {
  readonly alg: string;
  /** `null` when the value names none. */
  readonly ealg: string;
  /** The SPIs of the announcing side's inbound SAs, at its client port and at its server port. */
  readonly spiC: number;
  readonly spiS: number;
  readonly portC: number;
  readonly portS: number;
  readonly q?: number | undefined;
}

/** Undefined for another mechanism, or one that lacks something needed to set up SAs. */
export function readIpsecMechanism({ value, params }: Parameterised): IpsecMechanism | undefined {
  const alg = params.get('alg')?.toLowerCase();
  const [spiC, spiS, portC, portS] = ['spi-c', 'spi-s', 'port-c', 'port-s'].map((name) =>
    readInteger(params.get(name)),
  );
  if (value !== 'ipsec-3gpp' || !alg || spiC === undefined || spiS === undefined || !portC || !portS) return undefined;
  if (Math.max(spiC, spiS) >= 2 ** 32 || Math.max(portC, portS) >= 2 ** 16) return undefined;
  const q = params.has('q') ? Number(params.get('q')) : undefined;
  return { alg, ealg: params.get('ealg')?.toLowerCase() ?? 'null', spiC, spiS, portC, portS, q };
}

/** The usable `ipsec-3gpp` values of a header, in the order written. */
export function ipsecMechanisms(
  message: Message,
  header: 'Security-Client' | 'Security-Server' | 'Security-Verify',
): IpsecMechanism[] {
  return message.parameterised(header).flatMap((value) => readIpsecMechanism(value) ?? []);
}

export function writeIpsecMechanism({ alg, ealg, spiC, spiS, portC, portS, q }: IpsecMechanism): string {
  const preference = q === undefined ? '' : `;q=${q}`;
  return `ipsec-3gpp${preference};alg=${alg};prot=esp;mod=trans;ealg=${ealg};spi-c=${spiC};spi-s=${spiS};port-c=${portC};port-s=${portS}`;
}

/** What the two sides announced for the pair of algorithms that they settle on. */
export interface Agreement {
  readonly client: IpsecMechanism;
  readonly server: IpsecMechanism;
}

/** RFC 3329 §2.3.1: the server's most preferred mechanism among those that the client offered. */
export function agree(offered: readonly IpsecMechanism[], answered: readonly IpsecMechanism[]): Agreement | undefined {
  for (const server of answered.toSorted((a, b) => (b.q ?? 0) - (a.q ?? 0))) {
    const client = offered.find(({ alg, ealg }) => alg === server.alg && ealg === server.ealg);
    if (client) return { client, server };
  }
  return undefined;
}
