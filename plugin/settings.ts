import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { clockKinds } from '../fixtures/clock/clock.ts';
import { type LabDescription, readLabDescription } from '../fixtures/net/lab/description.ts';
import type { DeclarationInput } from '../fixtures/ue/declaration.ts';
import { driverNames } from '../fixtures/ue/drivers/names.ts';
import { oneOf, validate } from '../fixtures/validate.ts';
import { type Transport, transports } from '../matchers/trace/packet.ts';
import { stated } from './option-values.ts';
import { type ImsOptions, optionsSchema, type SuiteName, suiteNames } from './options.ts';
import { isUrl, refuseMixedNetworks, refuseSharedPorts, type Seat, withDevicePorts } from './seats.ts';
import { settleSubscriber } from './subscriber-options.ts';
import { loadWaivers, type Waiver } from './waivers.ts';

/** The options, the environment variables and the defaults, settled. It is plain data, since it is cloned to workers. */
export interface Settings extends Seat {
  /** The devices, when `ue` is a list. The seat of these settings is then the first. */
  readonly devices: readonly Seat[];
  /** Present under `vitest-ims lab`. */
  readonly lab: LabDescription | undefined;
  readonly declaration: DeclarationInput;
  /** The one transport that `IMS_TRANSPORT` selects. */
  readonly transport: Transport | undefined;
  readonly suites: readonly SuiteName[];
  readonly strict: boolean;
  readonly unsolicited: 'answer' | 'error';
  readonly waivers: readonly Waiver[];
  /** The report's folder, as an absolute path. */
  readonly report: string | undefined;
  readonly clockRate: number;
  readonly seed: string;
  /** Where what is known of a device is kept between runs. */
  readonly cacheDir: string;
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
  if (driverNames.some((name) => name === ue)) return ue;
  if (isUrl(ue)) {
    if (URL.canParse(ue)) return ue;
    throw new TypeError(`vitest-ims: ${source} is "${ue}", which is not a valid URL.`);
  }
  const path = resolve(root, ue);
  if (existsSync(path)) return path;
  const names = driverNames.join(', ');
  throw new TypeError(
    `vitest-ims: ${source} is "${ue}". The valid values are: ${names}, an http:// URL, or the path of a driver module. There is no file ${path}.`,
  );
}

function settleDevices({ ue, subscriber = {}, network = {} }: ImsOptions, root: string): Seat[] {
  const seats = (typeof ue === 'object' ? ue : []).map((entry, place): Seat => {
    const device = typeof entry === 'string' ? { ue: entry } : entry;
    const own = device.subscriber ?? {};
    const shared = (own.op ?? own.opc) ? { ...subscriber, op: undefined, opc: undefined } : subscriber;
    return {
      ue: locateUe(device.ue, `the option \`ue.${place}\``, root),
      subscriber: settleSubscriber({ ...shared, ...stated(own) }),
      network: { ...withDevicePorts(network, place), ...stated(device.network ?? {}) },
    };
  });
  refuseSharedPorts(seats);
  return seats;
}

function settleSeat({ ue, subscriber = {}, network = {} }: ImsOptions, root: string, env: Environment): Seat {
  const named = env.IMS_UE || (typeof ue === 'string' ? ue : 'reference');
  return {
    ue: locateUe(named, env.IMS_UE ? 'IMS_UE' : 'the option `ue`', root),
    subscriber: settleSubscriber(subscriber),
    network,
  };
}

/** Checks the options and the environment variables. Paths are relative to `root`. */
export function settle(input: ImsOptions, root: string, env: Environment = process.env): Settings {
  const options = validate(optionsSchema, input, 'the options');
  const transport = variable(env, 'IMS_TRANSPORT', transports);
  const devices = env.IMS_UE ? [] : settleDevices(options, root);
  const overrides = {
    device: devices.length > 0 || undefined,
    transports: transport && [transport],
    clock: variable(env, 'IMS_CLOCK', clockKinds),
    standard: variable(env, 'IMS_STANDARD', ['ims', 'sip']),
  };
  const { suites = true } = options;
  const seat = devices[0] ?? settleSeat(options, root, env);
  const lab = readLabDescription(env.IMS_LAB);
  for (const { network } of [seat, ...devices]) refuseMixedNetworks(network, lab !== undefined);
  return {
    ...seat,
    devices,
    lab,
    declaration: { ...options.declaration, ...stated(overrides) },
    transport,
    suites: typeof suites === 'boolean' ? (suites ? suiteNames : []) : suites,
    strict: options.strict ?? false,
    unsolicited: options.unsolicited ?? 'answer',
    waivers: loadWaivers(options.waivers, root),
    report: options.report === false ? undefined : resolve(root, options.report ?? 'ims-report'),
    clockRate: options.clockRate ?? DEFAULT_CLOCK_RATE,
    seed: env.IMS_SEED || options.seed || randomBytes(4).toString('hex'),
    cacheDir: resolve(root, 'node_modules', '.cache', 'vitest-ims'),
  };
}
