import type { AkaSecret } from '../auth/aka.ts';

export type Auth = 'aka' | 'digest';

/** `sip` leaves out what only 3GPP demands. */
export type Standard = 'ims' | 'sip';

/** RFC 3261 §17, in seconds. */
export interface Timers {
  readonly t1: number;
  readonly t2: number;
  readonly t4: number;
}

export const features = [
  /** Subscribes to its registration state (RFC 3680). */
  'reg-event',
  /** Negotiates IPsec with AKA (RFC 3329, TS 33.203). */
  'sec-agree',
  /** Acknowledges reliable provisional responses (RFC 3262). */
  '100rel',
  /** Multimedia telephony (TS 24.173, TS 26.114). */
  'mtsi',
] as const;
export type Feature = (typeof features)[number];

/** What the network knows of the user. */
export interface SubscriberFacts extends Partial<AkaSecret> {
  /** The public user identity, as a SIP URI. */
  readonly publicId?: string | undefined;
  readonly privateId?: string | undefined;
  /** The domain name of the home network. */
  readonly domain?: string | undefined;
  readonly password?: string | undefined;
}

/** What is known of a trace beyond its packets. Rules infer what is absent from the messages, or stay unchecked. */
export interface Setting {
  readonly auth?: Auth | undefined;
  readonly standard?: Standard | undefined;
  readonly subscriber?: SubscriberFacts | undefined;
  readonly timers?: Timers | undefined;
  readonly features?: readonly Feature[] | undefined;
  /** The host names under which the UE may know the P-CSCF, beside its address. */
  readonly proxyNames?: readonly string[] | undefined;
  /** Whether the network carries ESP. Where it does not, the rules about ESP are unchecked. */
  readonly esp?: boolean | undefined;
  /** Whether a broken SHOULD fails. */
  readonly strict?: boolean | undefined;
}
