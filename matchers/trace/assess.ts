import { finding, type Judgement, type Observed, type Requirement } from './finding.ts';
import type { Trace } from './trace.ts';
import { seconds } from './window.ts';

/** How one requirement fared. */
export interface Assessment {
  readonly check: string;
  readonly requirement: Requirement;
  /** The index of the entry that was judged. */
  readonly entry?: number | undefined;
  /** Absent when the requirement is met. */
  readonly fault?: Observed | undefined;
  /** For a fault of timing: by how many seconds the mark was missed. */
  readonly missedBy?: number | undefined;
}

/** Judges one requirement. A miss that a stall could explain is unchecked, never broken. */
export function assess(trace: Trace, { check, requirement, entry, fault, missedBy }: Assessment): Judgement {
  if (!fault) return { check, entry, passed: [requirement], findings: [] };
  const broken = finding(requirement, 'broken', fault);
  const uncertainty = missedBy === undefined ? 0 : trace.uncertainty();
  if (missedBy === undefined || uncertainty === 0 || missedBy > uncertainty) {
    return { check, entry, passed: [], findings: [broken] };
  }
  const detail = `A stall of up to ${seconds(uncertainty)} of protocol time could explain the miss.`;
  const unchecked = finding(requirement, 'unchecked', { ...fault, detail });
  return { check, entry, passed: [], findings: [unchecked], stalled: trace.fails(broken) };
}
