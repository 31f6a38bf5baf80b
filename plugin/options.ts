import { isIP } from 'node:net';
import * as v from 'valibot';
import { type Initialisation, initialisations } from '../fixtures/net/services/plan.ts';
import type { DeclarationInput } from '../fixtures/ue/declaration.ts';
import { mustBe, oneOf, record } from '../fixtures/validate.ts';
import { declarationSchema, someOf } from './declaration-schema.ts';
import { text, whole } from './option-values.ts';
import { type SubscriberOptions, subscriberSchema } from './subscriber-options.ts';
import { type WaiversOption, waiversSchema } from './waivers.ts';

export const suiteNames = ['ipv6-ready', '3gpp'] as const;
export type SuiteName = (typeof suiteNames)[number];

export interface NetworkOptions {
  /** The IP version. By default 6, where the machine and the UE have it. */
  readonly family?: 4 | 6;
  /** Listens here, and not on loopback. */
  readonly address?: string;
  /** The unprotected port. By default, any free one. */
  readonly port?: number;
  /** The protected server port. The three after it are the protected client ports. */
  readonly protectedPort?: number;
  /** How the UE gets its address in the lab and on an interface: by router advertisement, the default, or DHCPv6. */
  readonly initialisation?: Initialisation;
  /** Serves a device on this network interface, with the lab’s addresses, services and ESP. It needs root. */
  readonly interface?: string;
}

/** One of several devices. What it leaves out comes from the options of the same names. */
export interface DeviceOptions {
  readonly ue: string;
  readonly subscriber?: SubscriberOptions;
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
  readonly subscriber?: SubscriberOptions;
  readonly network?: NetworkOptions;
  /** The bundled suites to run: all, none, or those named. All by default. */
  readonly suites?: boolean | readonly SuiteName[];
  /** Whether a broken SHOULD fails. */
  readonly strict?: boolean;
  /** What becomes of a request that no spec asks for. It is always answered; `error` also fails the test. */
  readonly unsolicited?: 'answer' | 'error';
  /** Known failures, which stay visible but do not turn the run red: a list, or the path of a JSON file. */
  readonly waivers?: WaiversOption;
  /** The report's folder, or `false` for no report. */
  readonly report?: string | false;
  /** Files or globs, such as the UE’s binary, whose change runs the profiles again in watch mode. */
  readonly watch?: string | readonly string[];
  /** How many times faster than real time the scaled clock runs. */
  readonly clockRate?: number;
  /** Repeats the tags, branches and nonces of an earlier run. `IMS_SEED` overrides it. */
  readonly seed?: string;
}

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
  initialisation: v.optional(oneOf(initialisations)),
  interface: v.optional(text(/^\w[\w.-]{0,14}$/, 'the name of a network interface, such as eth1')),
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

const pathSchema = text(/\S/, 'a path or a glob');

export const optionsSchema: v.GenericSchema<ImsOptions> = record({
  ue: v.optional(v.lazy((value) => (Array.isArray(value) ? devicesSchema : ueSchema))),
  declaration: v.optional(declarationSchema),
  subscriber: v.optional(subscriberSchema),
  network: v.optional(networkSchema),
  suites: v.optional(v.lazy((value) => (typeof value === 'boolean' ? v.boolean() : someOf(suiteNames, 0)))),
  strict: v.optional(v.boolean(mustBe('true or false'))),
  unsolicited: v.optional(oneOf(['answer', 'error'])),
  waivers: v.optional(waiversSchema),
  report: v.optional(
    v.lazy((value) => (value === false ? v.literal(false) : text(/\S/, 'the path of a folder, or false'))),
  ),
  watch: v.optional(v.lazy((value) => (Array.isArray(value) ? v.array(pathSchema) : pathSchema))),
  clockRate: v.optional(whole(1, 1000)),
  seed: v.optional(text(/\S/, 'a string')),
});
