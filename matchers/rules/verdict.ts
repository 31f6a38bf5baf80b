import { printable } from '../sip/bytes.ts';
import type { Observed } from '../trace/finding.ts';

/** The rule cannot tell, for this reason. */
export interface Unchecked {
  readonly unchecked: string;
}

/** `true` passes. `false` breaks the rule, and so does an account of what was observed. */
export type Verdict = boolean | Observed | Unchecked;

export function unchecked(reason: string): Unchecked {
  return { unchecked: reason };
}

type Showable = string | number | { readonly text: string } | undefined;

function show(value: Showable | readonly Showable[]): string {
  if (Array.isArray(value)) return value.slice(0, 20).map(show).join(', ') || 'none';
  if (value === '') return 'an empty value';
  return typeof value === 'object' ? (value as { text: string }).text : String(value ?? 'none');
}

/** A broken rule, as what was due and what came. Each may be a parsed value, or a list of them. */
export function contrast(
  expected: Showable | readonly Showable[],
  received: Showable | readonly Showable[],
  detail?: string,
): Observed {
  return { expected: show(expected), received: show(received), ...(detail !== undefined && { detail }) };
}

const LONGEST = 600;

/** The same account, bounded in length and safe to print, whatever the UE put in it. */
export function tamed(observed: Observed): Observed {
  const tame = (text: string): string => printable(text.slice(0, LONGEST)) + (text.length > LONGEST ? '…' : '');
  const { detail, expected, received } = observed;
  return {
    ...(detail !== undefined && { detail: tame(String(detail)) }),
    ...(expected !== undefined && { expected: tame(String(expected)) }),
    ...(received !== undefined && { received: tame(String(received)) }),
  };
}

/** The first verdict that is not a pass, or else a pass. A list from the UE is too long to spread. */
export function firstBroken(...verdicts: readonly (Verdict | Verdict[])[]): Verdict {
  for (const each of verdicts) {
    const verdict = Array.isArray(each) ? (each.find((item) => item !== true) ?? true) : each;
    if (verdict !== true) return verdict;
  }
  return true;
}
