import { defaultAuth, worksOn } from '../fixtures/ue/declaration.ts';
import type { Transport } from '../matchers/trace/packet.ts';
import { type Feature, features } from '../matchers/trace/setting.ts';
import type { Need, Variant } from './definition.ts';
import type { Stage } from './stage.ts';

const authNames = { aka: 'AKA', digest: 'digest authentication' } as const;

function isFeature(need: Need): need is Feature {
  return features.some((feature) => feature === need);
}

function unmet(need: Need, variant: Variant, { declaration, site }: Stage): string | undefined {
  if (isFeature(need) && !declaration.features.includes(need))
    return `The UE does not declare the feature \`${need}\`.`;
  if (need === 'ims' && declaration.standard !== 'ims') return 'The UE declares plain SIP, and only 3GPP demands this.';
  if (need === 'esp' && !site.host.esp) return 'Loopback carries no ESP. Run it in the lab: `vitest-ims lab`.';
  const transport = variant.transport ?? declaration.transports[0];
  if (need === 'udp' && transport !== 'udp') return `It needs UDP, and the UE uses ${transport?.toUpperCase()}.`;
  return undefined;
}

function lackOfIpsec(variant: Variant, { declaration }: Stage): string | undefined {
  const transport = variant.transport ?? (declaration.transports[0] as Transport);
  if (worksOn(transport, variant.auth ?? defaultAuth(declaration, transport), declaration)) return undefined;
  return `AKA with sec-agree sets up IPsec, which carries UDP and TCP but not ${transport.toUpperCase()}.`;
}

/** Why the declaration rules a test out; undefined when it applies. Actions are known only once the UE has started. */
export function reasonToSkip(variant: Variant, stage: Stage): string | undefined {
  const { auth, transport, definition } = variant;
  const { declaration } = stage;
  if (auth && !declaration.auth.includes(auth)) return `The UE does not declare ${authNames[auth]}.`;
  if (transport && !declaration.transports.includes(transport))
    return `The UE does not declare ${transport.toUpperCase()}.`;
  return (
    lackOfIpsec(variant, stage) ??
    definition.needs?.map((need) => unmet(need, variant, stage)).find((reason) => reason !== undefined)
  );
}
