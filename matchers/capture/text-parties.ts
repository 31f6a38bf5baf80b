import { Recent } from '../rules/evidence/recent.ts';
import { type HostPort, isIpAddress, sameHost } from '../sip/host.ts';
import type { Message } from '../sip/message.ts';
import type { Side } from '../trace/packet.ts';
import { canonicalHost } from './ip.ts';
import { sideShownBy } from './roles.ts';
import type { UeEnd, UeEnds } from './sighting.ts';

const KEPT_HOSTS = 4096;

function sentBy({ host, port = 5060 }: HostPort): string {
  return `${canonicalHost(host)} ${port}`;
}

/** Finds the UE in text, which has no addresses but those in the messages. */
export class TextParties {
  readonly #named: readonly HostPort[];
  /** By host, and by host and port. */
  readonly #sides = new Recent<Side>(KEPT_HOSTS);
  /** The last host that showed itself as a UE. */
  #shown: string | undefined;
  /** The first that sent a request of its own, which counts when none did. */
  #firstToAsk: HostPort | undefined;
  #hasResponses = false;

  constructor(named: readonly HostPort[]) {
    this.#named = named;
  }

  learn(message: Message): void {
    const { topVia, isRequest, cseq, vias, method } = message;
    this.#hasResponses ||= !isRequest;
    if (!topVia) return;
    const isAnsweredRegister = vias.length === 1 && cseq?.method === 'REGISTER';
    const side = isRequest ? sideShownBy(message) : isAnsweredRegister && 'ue';
    if (side && this.#sides.get(sentBy(topVia)) !== 'ue') this.#sides.set(sentBy(topVia), side);
    if (side === 'ue') this.#shown = canonicalHost(topVia.host);
    else if (isRequest && !side && method !== 'NOTIFY') this.#firstToAsk ??= topVia;
  }

  endsOf(message: Message): UeEnds {
    const { vias, isRequest, contacts, uri, cseq } = message;
    const origin = vias.at(-1);
    // Requests with no sign of a UE around them were saved in order to be judged.
    const isAllThereIs = !this.#hasResponses && !this.#shown && !this.#firstToAsk && this.#named.length === 0;
    if (isAllThereIs) return { sender: { host: vias[0] && canonicalHost(vias[0].host) } };
    if (origin && this.#isUe(origin)) {
      const ue = { host: canonicalHost(origin.host) };
      // Under a proxy's Via, it is the UE's own request further along its way.
      if (vias.length > 1) return {};
      return isRequest ? { sender: ue } : { receiver: ue };
    }
    if (isRequest)
      return origin ? { receiver: this.#theUe(uri?.host) } : { sender: this.#theUe(contacts[0]?.uri.host) };
    return cseq?.method === 'REGISTER' ? {} : { sender: this.#theUe(contacts[0]?.uri.host) };
  }

  #isUe(via: HostPort): boolean {
    if (this.#named.length > 0) {
      return this.#named.some(({ host, port }) => sameHost(host, via.host) && (!port || port === (via.port ?? 5060)));
    }
    const side = this.#sides.get(sentBy(via));
    if (side) return side === 'ue';
    if (this.#shown) return sameHost(this.#shown, via.host);
    return !!this.#firstToAsk && sentBy(this.#firstToAsk) === sentBy(via);
  }

  #theUe(hint: string | undefined): UeEnd {
    const host =
      this.#named[0]?.host ?? this.#shown ?? this.#firstToAsk?.host ?? (isIpAddress(hint ?? '') ? hint : undefined);
    return { host: host && canonicalHost(host) };
  }
}
