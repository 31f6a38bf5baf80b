export type Level = 'must' | 'should';

/** Something that a UE has to do. Every rule is one, and so is each expectation that a spec states for itself. */
export interface Requirement {
  /** In kebab case. Waivers and `except` name it, so it never changes. */
  readonly id: string;
  /** The requirement tags that it enforces, such as `RFC3261-9.1-3`. */
  readonly tags: readonly string[];
  readonly level: Level;
  /** One sentence that says what a conforming UE does. */
  readonly summary: string;
}

/** Gives a spec's own requirement its type. */
export function requirement(stated: Requirement): Requirement {
  return stated;
}

export interface Finding {
  /** The id of the requirement. */
  readonly rule: string;
  readonly tags: string[];
  readonly level: Level;
  readonly outcome: 'broken' | 'unchecked';
  /** What is wrong, or what evidence is missing, whole and on one line. */
  readonly message: string;
  /** The parts of `message`, for display. */
  readonly summary: string;
  readonly detail?: string;
  readonly expected?: string;
  readonly received?: string;
}

/** The result of holding one message, or one wait, against some requirements. */
export interface Judgement {
  /** The name of the generic check or the matcher. */
  readonly check: string;
  /** The index in the trace of the message that was judged. */
  readonly entry?: number | undefined;
  readonly passed: readonly Requirement[];
  readonly findings: readonly Finding[];
  /** A requirement that would have failed is unchecked, because a stall could explain the miss. */
  readonly stalled?: boolean;
}

export interface Observed {
  readonly detail?: string;
  readonly expected?: string;
  readonly received?: string;
}

function joined(first: string, gap: string, second: string): string {
  return first && second ? first + gap + second : first || second;
}

/** Words a finding. Text from the UE in `observed` has to be printable already. */
export function finding(stated: Requirement, outcome: Finding['outcome'], observed: Observed = {}): Finding {
  const { id, tags, level, summary } = stated;
  const { detail, expected, received } = observed;
  const due = expected === undefined ? '' : `expected ${expected}`;
  const came = received === undefined ? '' : `received ${received}`;
  const message = joined(joined(summary, ' ', detail ?? ''), ' ', joined(due, ', ', came));
  return { rule: id, tags: [...tags], level, outcome, message, summary, ...observed };
}
