import type { ClockKind } from '../fixtures/clock/clock.ts';
import type { Session } from '../fixtures/session.ts';
import type { Declaration } from '../fixtures/ue/declaration.ts';
import type { Verdict } from '../fixtures/verdict.ts';
import type { Finding } from '../matchers/trace/finding.ts';
import type { Protection, Transport } from '../matchers/trace/packet.ts';
import type { Auth } from '../matchers/trace/setting.ts';
import { namesOf, type Variant } from './definition.ts';
import type { Outcome } from './outcome.ts';
import type { TestRecord } from './report/record.ts';
import type { Settings } from './settings.ts';
import { groupOf } from './tags.ts';
import { covers, type Named } from './waivers.ts';

/** How a test was run. */
export interface Run {
  readonly ue: string;
  readonly declaration: Declaration;
  readonly auth: Auth;
  readonly transport: Transport;
  readonly clock: ClockKind;
  /** Protocol seconds for each real one. Absent on the virtual clock. */
  readonly rate?: number | undefined;
  /** Whether the network carries ESP. */
  readonly esp: boolean;
  /** The strongest protection that a packet of this test had. */
  readonly protection: Protection['kind'];
  readonly protocolSeconds: number;
  readonly seed: string;
}

/** What a worker tells the main process of one test. It is plain data, and part of the format of `results.json`. */
export interface ProfileResult extends Named {
  readonly title: string;
  readonly group: string;
  readonly references: readonly string[];
  readonly verdict: Verdict;
  readonly reason?: string | undefined;
  /** Whether the spec ran to its end. */
  readonly completed: boolean;
  /** Whether the verdict is `fail` for waived rules alone. */
  readonly isWaived: boolean;
  readonly failures: readonly Finding[];
  /** `waiver` is the reason that the user gave. */
  readonly waived: readonly (Finding & { readonly waiver: string })[];
  readonly warnings: readonly Finding[];
  readonly unchecked: readonly Finding[];
  /** Absent when nothing was run. */
  readonly run?: Run | undefined;
}

function runOf({ plan, clock, trace }: Session, seed: string): Run {
  const { driver, declaration, auth, transport, site } = plan;
  const had = (kind: Protection['kind']): boolean => trace.entries.some(({ wire }) => wire?.protection.kind === kind);
  return {
    ue: driver.name,
    declaration,
    auth,
    transport,
    clock: clock.kind,
    rate: clock.kind === 'virtual' ? undefined : clock.rate,
    esp: site.host.esp,
    protection: (['esp', 'ports'] as const).find(had) ?? 'none',
    protocolSeconds: clock.now(),
    seed,
  };
}

function distinct(findings: readonly Finding[]): Finding[] {
  return [...new Map(findings.map((found) => [`${found.rule} ${found.message}`, found])).values()];
}

export function resultOf(variant: Variant, outcome: Outcome, { waivers, seed }: Settings): ProfileResult {
  const { verdict, reason, error, failures, waived = [], warnings, completed = false, session } = outcome;
  const { title, references = [] } = variant.definition;
  const names = namesOf(variant);
  const findings = session?.trace.judgements.flatMap((judgement) => judgement.findings) ?? [];
  return {
    ...names,
    title,
    group: groupOf(variant.definition),
    references,
    verdict,
    reason,
    completed,
    isWaived: verdict === 'fail' && !error && failures.length === 0 && waived.length > 0,
    failures: distinct(failures),
    waived: distinct(waived).map((found) => ({
      ...found,
      waiver: waivers.find((waiver) => covers(waiver, names, found))?.reason ?? '',
    })),
    warnings: distinct(warnings),
    unchecked: distinct(findings.filter((found) => found.outcome === 'unchecked')),
    run: session && runOf(session, seed),
  };
}

export function recordOf({ session, failures, waived = [] }: Outcome): TestRecord | undefined {
  if (!session) return undefined;
  const { trace } = session;
  const blamed = new Set([...failures, ...waived]);
  const faults = trace.judgements.flatMap(({ entry, findings }) =>
    entry !== undefined && findings.some((found) => blamed.has(found)) ? [entry] : [],
  );
  const met = new Map<string, TestRecord['met'][number]>();
  for (const { id, tags, level, summary } of trace.judgements.flatMap(({ passed }) => passed)) {
    const known = met.get(id)?.tags;
    met.set(id, { id, tags: known ? [...new Set([...known, ...tags])] : tags, level, summary });
  }
  return { trace, faults: new Set(faults), met: [...met.values()] };
}
