import { addressBytes, type HostPort, readHostPort } from '../sip/host.ts';
import type { Endpoint, Wire } from '../trace/packet.ts';
import { CaptureError, type Warn } from './errors.ts';
import { canonicalHost } from './ip.ts';
import { Roles } from './roles.ts';
import type { Sighting, UeEnds } from './sighting.ts';
import { TextParties } from './text-parties.ts';

function readUe(text: string): HostPort {
  const { host, port } = addressBytes(text) ? { host: text, port: undefined } : readHostPort(text);
  const hasPort = host !== text && `[${host}]` !== text;
  if (addressBytes(host) && (!hasPort || (port && port < 2 ** 16))) return { host: canonicalHost(host), port };
  throw new CaptureError(
    `The UE is given as ${JSON.stringify(text)}, which is not an IP address, with or without a port.`,
  );
}

/** Tells which end of a message, if any, is a UE: as the user or the file says, or else as the messages show. */
export class Parties {
  readonly #named: readonly HostPort[];
  readonly #warn: Warn;
  readonly #roles = new Roles();
  readonly #text: TextParties;

  constructor(named: readonly string[], warn: Warn) {
    this.#named = named.map(readUe);
    this.#text = new TextParties(this.#named);
    this.#warn = warn;
  }

  /** Takes each message some time before `endsOf` is asked about it. */
  learn({ message, wire, place }: Sighting): void {
    if (!wire) this.#text.learn(message);
    else if (place.from) this.#roles.know(place.from, wire);
    else this.#roles.learn(message, wire);
  }

  /** Whether later messages can add nothing to what is known of its ends. */
  isSettled({ wire, place }: Sighting): boolean {
    return !!wire && (!!place.from || this.#roles.isSettled(wire));
  }

  endsOf({ message, wire, place }: Sighting): UeEnds {
    if (!wire) return this.#text.endsOf(message);
    const { source, destination } = wire;
    const sends = this.#isUe(source, destination, place.from && place.from === 'ue');
    const receives = this.#isUe(destination, source, place.from && place.from !== 'ue');
    if (sends) this.#admitGuess(wire);
    return {
      sender: sends ? { host: source.address, port: source.port } : undefined,
      receiver: receives ? { host: destination.address, port: destination.port } : undefined,
    };
  }

  #isUe(end: Endpoint, peer: Endpoint, stated: boolean | undefined): boolean {
    if (this.#named.length === 0) return stated ?? this.#roles.isUe(end, peer);
    return this.#named.some(({ host, port }) => {
      if (host !== end.address) return false;
      if (port !== undefined) return port === end.port;
      return end.address !== peer.address || (stated ?? this.#roles.isUe(end, peer));
    });
  }

  #admitGuess({ source, destination }: Wire): void {
    if (this.#named.length > 0 || !this.#roles.isGuess(source, destination)) return;
    this.#warn(`${source.address} is taken for the UE only because it sent the first request. Name the UE to be sure.`);
  }
}
