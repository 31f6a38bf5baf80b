import { ipsecMechanisms } from '../auth/sec-agree.ts';
import { Recent } from '../rules/evidence/recent.ts';
import { sameHost } from '../sip/host.ts';
import type { Message } from '../sip/message.ts';
import type { Endpoint, Side, Wire } from '../trace/packet.ts';

/** How sure a sign is. A surer one overrules. */
const certainty = { firstToAsk: 1, byItsPeer: 2, byHeaders: 3, forwards: 4, registers: 5, takesRegisters: 6 } as const;

interface Role {
  readonly side: Side;
  readonly certainty: number;
}

const KEPT_NODES = 65_536;
const ueHeaders = ['security-verify', 'security-client', 'p-preferred-identity'];
const networkHeaders = ['record-route', 'p-asserted-identity', 'p-charging-vector', 'p-called-party-id', 'path'];

/** Which side a request shows its sender to be on, by its headers alone. */
export function sideShownBy(request: Message): Side | undefined {
  if (request.vias.length > 1) return 'network';
  if (ueHeaders.some((name) => request.has(name))) return 'ue';
  if (networkHeaders.some((name) => request.has(name))) return 'network';
  return request.method === 'REGISTER' ? 'ue' : undefined;
}

/** Works out which hosts are UEs, or which ports are where both sides share an address. */
export class Roles {
  readonly #roles = new Recent<Role>(KEPT_NODES);

  learn(message: Message, wire: Wire): void {
    const { source, destination } = wire;
    if (source.address !== destination.address && message.cseq?.method !== 'REGISTER' && this.isSettled(wire)) return;
    const [asker, answerer] = message.isRequest ? [source, destination] : [destination, source];
    const mark = (end: Endpoint, side: Side, sure: number): void =>
      this.#mark(end, source.address === destination.address, { side, certainty: sure });
    const shown = message.isRequest || message.vias.length > 1 ? sideShownBy(message) : undefined;
    if (message.cseq?.method === 'REGISTER') {
      mark(answerer, 'network', certainty.takesRegisters);
      if (shown !== 'network') mark(asker, 'ue', certainty.registers);
    }
    if (shown) mark(asker, shown, message.vias.length > 1 ? certainty.forwards : certainty.byHeaders);
    if (shown === 'ue') mark(answerer, 'network', certainty.byHeaders);

    const [asking, answering] = [this.#roleOf(asker, answerer), this.#roleOf(answerer, asker)];
    if (!asking && !answering) {
      mark(asker, 'ue', certainty.firstToAsk);
      mark(answerer, 'network', certainty.firstToAsk);
    } else if (!asking) {
      mark(asker, answering?.side === 'ue' ? 'network' : 'ue', certainty.byItsPeer);
    } else if (!answering) {
      // A request that still has a Route is on its way to another proxy.
      const isLastHop = asking.side === 'network' && !message.has('route');
      mark(answerer, isLastHop ? 'ue' : 'network', certainty.byItsPeer);
    }
    if (source.address === destination.address && message.method === 'REGISTER' && shown === 'ue') {
      this.#learnPorts(message, source.address);
    }
  }

  /** Records what the file itself says of a packet, for the packets of which it says nothing. */
  know(from: Side, { source, destination }: Wire): void {
    const isShared = source.address === destination.address;
    this.#mark(source, isShared, { side: from, certainty: Number.POSITIVE_INFINITY });
    this.#mark(destination, isShared, { side: from === 'ue' ? 'network' : 'ue', certainty: Number.POSITIVE_INFINITY });
  }

  isUe(end: Endpoint, peer: Endpoint): boolean {
    return this.#roleOf(end, peer)?.side === 'ue';
  }

  isSettled({ source, destination }: Wire): boolean {
    const isSure = (role: Role | undefined): boolean => (role?.certainty ?? 0) >= certainty.registers;
    return isSure(this.#roleOf(source, destination)) && isSure(this.#roleOf(destination, source));
  }

  /** Whether nothing but the order of the messages speaks for its role. */
  isGuess(end: Endpoint, peer: Endpoint): boolean {
    return this.#roleOf(end, peer)?.certainty === certainty.firstToAsk;
  }

  #learnPorts(register: Message, address: string): void {
    const named = [register.topVia, ...register.contacts.map(({ uri }) => uri)];
    const ports = [
      ...named.map((each) => (each && sameHost(each.host, address) ? each.port : undefined)),
      ...ipsecMechanisms(register, 'Security-Client').flatMap(({ portC, portS }) => [portC, portS]),
    ];
    for (const port of ports) {
      if (port) this.#mark({ address, port }, true, { side: 'ue', certainty: certainty.registers });
    }
  }

  #mark({ address, port }: Endpoint, isShared: boolean, role: Role): void {
    const key = isShared ? `${address} ${port}` : address;
    const known = this.#roles.get(key);
    this.#roles.set(key, known && known.certainty >= role.certainty ? known : role);
  }

  #roleOf({ address, port }: Endpoint, peer: Endpoint): Role | undefined {
    const host = this.#roles.get(address);
    if (address !== peer.address) return host;
    const own = this.#roles.get(`${address} ${port}`);
    // What one host of the network says to itself involves no UE, unless one of its ports registers.
    return host?.side === 'network' && (own?.certainty ?? 0) < certainty.registers ? host : own;
  }
}
