import { type Verdict, verdicts } from '../../fixtures/verdict.ts';
import type { Requirement } from '../../matchers/trace/finding.ts';
import type { ProfileResult } from '../result.ts';
import { covers, namesTest, type Waiver } from '../waivers.ts';

export const RESULTS_VERSION = 1;

/** In how many profiles a requirement had each outcome. One that is broken in a profile is not also met there. */
export interface RequirementTally extends Omit<Requirement, 'id'> {
  readonly rule: string;
  met: number;
  unchecked: number;
  broken: number;
}

export interface WaiverUse extends Waiver {
  /** `unneeded`: its profiles ran to their end and did not break the rule. `not-run`: this run cannot tell. */
  readonly status: 'used' | 'unneeded' | 'not-run';
}

export interface ReportedProfile extends ProfileResult {
  /** The ids of the requirements that were checked and met. */
  readonly met: readonly string[];
  /** The name of its capture file in the report's folder. */
  readonly capture?: string | undefined;
}

/** The content of `results.json`. */
export interface Results {
  readonly version: typeof RESULTS_VERSION;
  readonly verdicts: Readonly<Record<Verdict, number>>;
  readonly profiles: readonly ReportedProfile[];
  readonly requirements: readonly RequirementTally[];
  readonly waivers: readonly WaiverUse[];
}

export function byId(a: { readonly id: string }, b: { readonly id: string }): number {
  return collator.compare(a.id, b.id);
}

const collator = new Intl.Collator('en', { numeric: true });

export function countVerdicts(results: readonly ProfileResult[]): Record<Verdict, number> {
  const counts = verdicts.map((verdict) => [verdict, results.filter((result) => result.verdict === verdict).length]);
  return Object.fromEntries(counts) as Record<Verdict, number>;
}

export function useOf(waiver: Waiver, results: readonly ProfileResult[]): WaiverUse {
  const named = results.filter((result) => namesTest(waiver, result) && result.verdict !== 'not-applicable');
  const isUsed = named.some((result) =>
    [...result.waived, ...result.warnings].some((found) => covers(waiver, result, found)),
  );
  const isSettled = named.length > 0 && named.every(({ completed }) => completed);
  return { ...waiver, status: isUsed ? 'used' : isSettled ? 'unneeded' : 'not-run' };
}

export function tally(
  tests: readonly { readonly result: ProfileResult; readonly met: readonly Requirement[] }[],
): RequirementTally[] {
  const tallies = new Map<string, RequirementTally>();
  for (const { result, met } of tests) {
    const counted = new Set<string>();
    const outcomes = [
      ['broken', [...result.failures, ...result.waived, ...result.warnings]],
      ['unchecked', result.unchecked],
      ['met', met.map((each) => ({ ...each, rule: each.id }))],
    ] as const;
    for (const [outcome, requirements] of outcomes) {
      for (const { rule, tags, level, summary } of requirements) {
        const known = tallies.get(rule) ?? { rule, tags: [], level, summary, met: 0, unchecked: 0, broken: 0 };
        if (!counted.has(rule)) known[outcome]++;
        counted.add(rule);
        const isNew = tags.some((tag) => !known.tags.includes(tag));
        tallies.set(rule, isNew ? { ...known, tags: [...new Set([...known.tags, ...tags])] } : known);
      }
    }
  }
  return [...tallies.values()].sort((a, b) => collator.compare(a.rule, b.rule));
}
