import type { Subscriber } from '../fixtures/subscriber.ts';
import type { NetworkOptions } from './options.ts';

/** One UE, with the account and the ports that it is set up for. */
export interface Seat {
  /** The name of a bundled driver, a URL, or an absolute path. */
  readonly ue: string;
  readonly subscriber: Subscriber;
  readonly network: NetworkOptions;
}

const DEVICE_PORTS = { port: 5060, protectedPort: 10001 };
/** How far apart the ports of the devices in a list lie. */
const PORT_STEP = 10;

export function isUrl(ue: string): boolean {
  return /^https?:\/\//i.test(ue);
}

/** A device is set up once, so its ports stay the same. `place` is its index in the list of devices. */
export function withDevicePorts(network: NetworkOptions, place = 0): NetworkOptions {
  const { port = DEVICE_PORTS.port, protectedPort = DEVICE_PORTS.protectedPort } = network;
  const moved = (number: number): number => number && number + PORT_STEP * place;
  return { ...network, port: moved(port), protectedPort: moved(protectedPort) };
}

/** The name of what only one test file can have at a time; undefined where each can have a UE of its own. */
export function scarceIn({ ue, network }: Seat, isDevice: boolean): string | undefined {
  const port = network.port || network.protectedPort;
  if (port) return `port ${port}`;
  return isDevice || isUrl(ue) ? `UE ${ue}` : undefined;
}

export function refuseSharedPorts(seats: readonly Seat[]): void {
  const ports = seats.flatMap(({ network: { port, protectedPort } }) => [
    ...(port ? [port] : []),
    ...(protectedPort ? [0, 1, 2, 3].map((offset) => protectedPort + offset) : []),
  ]);
  const shared = ports.find((port, index) => ports.indexOf(port) !== index);
  if (shared === undefined) return;
  throw new TypeError(
    `vitest-ims: port ${shared} is used twice in the option \`ue\`. Each device needs a \`port\` of its own, and four ports from its \`protectedPort\` on.`,
  );
}

/** An address of this machine, an interface and the lab are three places for the core, and it has only one. */
export function refuseMixedNetworks(network: NetworkOptions, isInLab: boolean): void {
  const [first, second] = [
    ...(['address', 'interface'] as const)
      .filter((name) => network[name])
      .map((name) => `the option \`network.${name}\``),
    ...(isInLab ? ['`vitest-ims lab`'] : []),
  ];
  if (second)
    throw new TypeError(`vitest-ims: ${first} and ${second} each say where the core listens. Use one of them.`);
}
