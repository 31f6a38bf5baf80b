import { applyRules } from '../rules/engine.ts';
import { type Evidence, gather } from '../rules/evidence/evidence.ts';
import type { Snapshot } from '../rules/evidence/history.ts';
import { builtInGenerics } from '../rules/generics/index.ts';
import { responsesShareToTag } from '../rules/response.ts';
import type { Finding } from '../trace/finding.ts';
import type { Wire } from '../trace/packet.ts';
import type { Setting } from '../trace/setting.ts';
import { genericsFor } from './choose.ts';
import type { Sighting } from './sighting.ts';

export interface Ruling {
  readonly generic: string;
  readonly findings: Finding[];
}

/** Seconds: 64·T1. */
const SHORTEST_TRANSACTION = 32;

function gravity({ findings }: Ruling): number {
  return findings.reduce(
    (sum, { outcome, level }) => sum + (outcome !== 'broken' ? 0 : level === 'must' ? 1000 : 1),
    0,
  );
}

/** A packet in the clear may have been captured above IPsec, and then only its port shows the protection. */
function withPorts(wire: Wire, { message }: Sighting): Wire {
  if (wire.protection.kind !== 'none' || !message.has('security-verify')) return wire;
  const port = String(wire.destination.port);
  const agreed = message.parameterised('security-verify');
  const isProtected = agreed.some(({ params }) => params.get('port-s') === port || params.get('port-c') === port);
  return isProtected ? { ...wire, protection: { kind: 'ports' } } : wire;
}

/** RFC 3261 §17.2: a request that comes again after its transaction has ended starts another. */
function exceptionsFor({ earlierResponses = [], responseDelay = 0 }: Evidence): string[] {
  const isOver = responseDelay > SHORTEST_TRANSACTION && earlierResponses.some(({ status = 0 }) => status >= 200);
  return isOver ? [responsesShareToTag.id] : [];
}

/** Holds a message of a UE against its generic check. Where several could be meant, the UE has the benefit. */
export function judgeSighting(sighting: Sighting, snapshot: Snapshot, setting: Setting): Ruling {
  const { message, place } = sighting;
  const wire = sighting.wire && (place.from ? sighting.wire : withPorts(sighting.wire, sighting));
  const evidence: Evidence = gather({ from: 'ue', message, time: place.time, wire }, snapshot, setting);
  const except = exceptionsFor(evidence);
  return genericsFor(evidence)
    .map(
      (generic): Ruling => ({
        generic,
        findings: applyRules(builtInGenerics[generic].rules, evidence, except).findings,
      }),
    )
    .reduce((best, next) => (gravity(next) < gravity(best) ? next : best));
}
