import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { clockKinds } from '../fixtures/clock/clock.ts';
import { defaultSubscriber, type Subscriber } from '../fixtures/subscriber.ts';
import type { DeclarationInput } from '../fixtures/ue/declaration.ts';
import { bundledDrivers } from '../fixtures/ue/drivers/bundled.ts';
import { type Transport, transports } from '../matchers/trace/packet.ts';
import { type ImsOptions, type NetworkOptions, optionsSchema, type SuiteName, suiteNames } from './options.ts';
import { oneOf, validate } from './validate.ts';

/** The options, the environment variables and the defaults, settled. It is plain data, since it is cloned to workers. */
export interface Settings {
  /** The name of a bundled driver, or an absolute path. */
  readonly ue: string;
  readonly declaration: DeclarationInput;
  /** The one transport that `IMS_TRANSPORT` selects. */
  readonly transport: Transport | undefined;
  readonly subscriber: Subscriber;
  readonly network: NetworkOptions;
  readonly suites: readonly SuiteName[];
  readonly strict: boolean;
  readonly unsolicited: 'answer' | 'error';
  readonly clockRate: number;
  readonly seed: string;
}

type Environment = Readonly<Record<string, string | undefined>>;

const DEFAULT_CLOCK_RATE = 50;

function variable<const Options extends readonly string[]>(
  env: Environment,
  name: string,
  options: Options,
): Options[number] | undefined {
  return env[name] ? validate(oneOf(options), env[name], name) : undefined;
}

function locateUe(ue: string, source: string, root: string): string {
  if (Object.hasOwn(bundledDrivers, ue)) return ue;
  const path = resolve(root, ue);
  if (existsSync(path)) return path;
  const names = Object.keys(bundledDrivers).join(', ');
  throw new TypeError(
    `vitest-ims: ${source} is "${ue}". The valid values are: ${names}, or the path of a driver module. There is no file ${path}.`,
  );
}

function stated<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<T>;
}

function settleSubscriber(given: Partial<Subscriber>): Subscriber {
  const domain = given.domain ?? given.publicId?.split('@')[1]?.split(/[:;]/)[0] ?? defaultSubscriber.domain;
  const atHome = (identity: string): string => identity.replace(defaultSubscriber.domain, domain);
  return {
    ...defaultSubscriber,
    domain,
    publicId: atHome(defaultSubscriber.publicId),
    privateId: atHome(defaultSubscriber.privateId),
    op: given.opc === undefined ? defaultSubscriber.op : undefined,
    ...stated(given),
  };
}

/** Checks the options and the environment variables. Paths are relative to `root`. */
export function settle(input: ImsOptions, root: string, env: Environment = process.env): Settings {
  const options = validate(optionsSchema, input, 'the options');
  const transport = variable(env, 'IMS_TRANSPORT', transports);
  const overrides = {
    transports: transport && [transport],
    clock: variable(env, 'IMS_CLOCK', clockKinds),
    standard: variable(env, 'IMS_STANDARD', ['ims', 'sip']),
  };
  const { suites = true } = options;
  return {
    ue: locateUe(env.IMS_UE || options.ue || 'reference', env.IMS_UE ? 'IMS_UE' : 'the option `ue`', root),
    declaration: { ...options.declaration, ...stated(overrides) },
    transport,
    subscriber: settleSubscriber(options.subscriber ?? {}),
    network: options.network ?? {},
    suites: typeof suites === 'boolean' ? (suites ? suiteNames : []) : suites,
    strict: options.strict ?? false,
    unsolicited: options.unsolicited ?? 'answer',
    clockRate: options.clockRate ?? DEFAULT_CLOCK_RATE,
    seed: env.IMS_SEED || options.seed || randomBytes(4).toString('hex'),
  };
}
