import { Site } from '../fixtures/core/site.ts';
import type { LabNetwork, NetworkPlan } from '../fixtures/net/lab/network.ts';
import { loopbackAddress } from '../fixtures/net/loopback.ts';
import type { Declaration } from '../fixtures/ue/declaration.ts';
import type { Settings } from './settings.ts';

/** Where the core of one test file listens. */
export interface Venue {
  readonly site: Site;
  /** Present in the lab and on an interface. It then owns the site. */
  readonly network?: LabNetwork;
}

/** The lab or the interface; undefined for loopback or an address of this machine. */
export function placeOf({ lab, network }: Settings): NetworkPlan['place'] | undefined {
  return lab ?? network.interface;
}

export async function openVenue(settings: Settings, { families, transports, clock }: Declaration): Promise<Venue> {
  const { family, address, port, protectedPort, initialisation = 'ra' } = settings.network;
  const ports = { port, protectedPort, transports, domain: settings.subscriber.domain };
  const place = placeOf(settings);
  if (!place) {
    return {
      site: await Site.open({ ...ports, address: address ?? (await loopbackAddress(family ? [family] : families)) }),
    };
  }
  if (typeof place === 'string' && clock !== 'real') {
    throw new TypeError(
      `\`network.interface\` is for a device on the real clock, and this UE declares the ${clock} one. For a UE on this machine, use \`vitest-ims lab\`.`,
    );
  }
  const { LabNetwork } = await import('../fixtures/net/lab/network.ts');
  const network = await LabNetwork.open({
    ...ports,
    place,
    initialisation,
    family: family ?? (families.includes(6) ? 6 : 4),
  });
  return { site: network.site, network };
}
