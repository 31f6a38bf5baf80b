import type { ClockKind } from '../fixtures/clock/clock.ts';
import type { Verdict } from '../fixtures/verdict.ts';
import type { Finding } from '../matchers/trace/finding.ts';
import type { Variant } from './definition.ts';
import type { Outcome } from './outcome.ts';

/** What a worker tells the main process of one test. It is plain data. */
export interface ProfileResult {
  readonly id: string;
  readonly title: string;
  readonly verdict: Verdict;
  readonly reason?: string | undefined;
  readonly failures: readonly Finding[];
  readonly warnings: readonly Finding[];
  /** Absent when nothing was run. */
  readonly run?:
    | { readonly ue: string; readonly clock: ClockKind; readonly esp: boolean; readonly protocolSeconds: number }
    | undefined;
}

declare module 'vitest' {
  interface TaskMeta {
    ims?: ProfileResult;
  }
}

export function resultOf(
  { id, definition }: Variant,
  { verdict, reason, failures, warnings, session }: Outcome,
): ProfileResult {
  const run = session && {
    ue: session.plan.driver.name,
    clock: session.clock.kind,
    esp: session.plan.site.host.esp,
    protocolSeconds: session.clock.now(),
  };
  return { id, title: definition.title, verdict, reason, failures, warnings, run };
}
