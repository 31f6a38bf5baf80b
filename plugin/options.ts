import { isIP } from 'node:net';
import * as v from 'valibot';
import type { Subscriber } from '../fixtures/subscriber.ts';
import type { DeclarationInput } from '../fixtures/ue/declaration.ts';
import { mustBe, oneOf, record } from '../fixtures/validate.ts';
import { declarationSchema, someOf } from './declaration-schema.ts';

export const suiteNames = ['ipv6-ready', '3gpp'] as const;
export type SuiteName = (typeof suiteNames)[number];

export interface NetworkOptions {
  /** The IP version on loopback. By default 6, where the machine and the UE have it. */
  readonly family?: 4 | 6;
  /** Listens here, and not on loopback. */
  readonly address?: string;
  /** The unprotected port. By default, any free one. */
  readonly port?: number;
  /** The protected server port. The three after it are the protected client ports. */
  readonly protectedPort?: number;
}

/** One of several devices. What it leaves out comes from the options of the same names. */
export interface DeviceOptions {
  readonly ue: string;
  readonly subscriber?: Partial<Subscriber>;
  /** By default each device’s ports are 10 above those of the one before. */
  readonly network?: NetworkOptions;
}

export interface ImsOptions {
  /**
   * The UE to test: the name of a bundled driver, an `http://` URL, or the path of a driver module. A list names
   * several devices of one kind, and each test file takes one that is free. `IMS_UE` overrides it.
   */
  readonly ue?: string | readonly (string | DeviceOptions)[];
  /** Overrides parts of the driver's declaration. */
  readonly declaration?: DeclarationInput;
  readonly subscriber?: Partial<Subscriber>;
  readonly network?: NetworkOptions;
  /** The bundled suites to run: all, none, or those named. All by default. */
  readonly suites?: boolean | readonly SuiteName[];
  /** Whether a broken SHOULD fails. */
  readonly strict?: boolean;
  /** What becomes of a request that no spec asks for. It is always answered; `error` also fails the test. */
  readonly unsolicited?: 'answer' | 'error';
  /** How many times faster than real time the scaled clock runs. */
  readonly clockRate?: number;
  /** Repeats the tags, branches and nonces of an earlier run. `IMS_SEED` overrides it. */
  readonly seed?: string;
}

function hex(digits: number): v.GenericSchema<string> {
  // The message leaves the value out, since it may be a key.
  const message = `must be a string of ${digits} hexadecimal digits`;
  return v.pipe(v.string(message), v.regex(new RegExp(`^[\\da-f]{${digits}}$`, 'i'), message));
}

function whole(min: number, max: number): v.GenericSchema<number> {
  const message = mustBe(`a whole number from ${min} to ${max}`);
  return v.pipe(
    v.number(message),
    v.check((value) => Number.isInteger(value) && value >= min && value <= max, message),
  );
}

function text(pattern: RegExp, what: string): v.GenericSchema<string> {
  return v.pipe(v.string(mustBe(what)), v.regex(pattern, mustBe(what)));
}

const subscriberSchema = v.pipe(
  record({
    publicId: v.optional(text(/^sips?:[^\s@<>"]+@[^\s@<>"]+$/, 'a SIP URI such as sip:alice@example.com')),
    privateId: v.optional(text(/^[^\s"]+$/, 'a user name such as alice@example.com')),
    domain: v.optional(text(/^[a-z\d][a-z\d.-]*$/i, 'a domain name')),
    password: v.optional(v.string('must be a string')),
    k: v.optional(hex(32)),
    op: v.optional(hex(32)),
    opc: v.optional(hex(32)),
    amf: v.optional(hex(4)),
    sqn: v.optional(whole(0, 2 ** 48 - 1)),
  }),
  v.check(({ op, opc }) => op === undefined || opc === undefined, 'has both `op` and `opc`. Give one of them'),
);

const networkSchema = record({
  family: v.optional(oneOf([4, 6])),
  address: v.optional(
    v.pipe(
      v.string(),
      v.check((address) => isIP(address) > 0 && !/^[0.:]+$/.test(address), mustBe('one IP address of this machine')),
    ),
  ),
  port: v.optional(whole(0, 65535)),
  protectedPort: v.optional(whole(0, 65532)),
});

const ueSchema = text(/\S/, 'the name of a driver or the path of a driver module, or a URL');

const deviceSchema = record({
  ue: ueSchema,
  subscriber: v.optional(subscriberSchema),
  network: v.optional(networkSchema),
});

const devicesSchema = v.pipe(
  v.array(v.lazy((value) => (typeof value === 'object' ? deviceSchema : ueSchema))),
  v.minLength(1, 'is empty, but must list one or more devices'),
);

export const optionsSchema: v.GenericSchema<ImsOptions> = record({
  ue: v.optional(v.lazy((value) => (Array.isArray(value) ? devicesSchema : ueSchema))),
  declaration: v.optional(declarationSchema),
  subscriber: v.optional(subscriberSchema),
  network: v.optional(networkSchema),
  suites: v.optional(v.lazy((value) => (typeof value === 'boolean' ? v.boolean() : someOf(suiteNames, 0)))),
  strict: v.optional(v.boolean(mustBe('true or false'))),
  unsolicited: v.optional(oneOf(['answer', 'error'])),
  clockRate: v.optional(whole(1, 1000)),
  seed: v.optional(text(/\S/, 'a string')),
});
