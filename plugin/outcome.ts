import type { Session } from '../fixtures/session.ts';
import { type Ending, ending, isEnding, messageOfError, type Verdict } from '../fixtures/verdict.ts';
import { type Finding, finding, requirement } from '../matchers/trace/finding.ts';
import { drawLadder } from '../matchers/trace/ladder.ts';

/** How one test of a profile ended. */
export interface Outcome {
  readonly verdict: Verdict;
  /** The cause of any verdict but `pass`, on one line. */
  readonly reason?: string | undefined;
  /** What the test runner is to show, for `fail` and `inconclusive`. */
  readonly error?: unknown;
  /** The broken rules that fail the test. */
  readonly failures: readonly Finding[];
  /** The broken rules that do not. */
  readonly warnings: readonly Finding[];
  /** A slower clock may give a verdict. */
  readonly stalled: boolean;
  /** Absent when nothing was run. */
  readonly session?: Session | undefined;
}

const onlySip = requirement({
  id: 'only-sip-on-sip-ports',
  tags: [],
  level: 'should',
  summary: 'What the UE sends to the core’s SIP ports is SIP.',
});

/** Both Vitest's and Jest's failed assertions. */
function isAssertion(error: unknown): boolean {
  return (
    typeof error === 'object' &&
    error !== null &&
    ('matcherResult' in error || 'actual' in error || 'showDiff' in error)
  );
}

/** Garbage reaches no spec, so it is judged here. */
function judgeGarbage({ trace }: Session): void {
  const garbage = trace.entries.filter(({ from, remark }) => from === 'ue' && remark?.kind === 'garbage');
  const [first] = garbage;
  if (!first) return;
  const detail = `${garbage.length === 1 ? 'One packet was' : `${garbage.length} packets were`} not. The first: ${first.remark?.reason}.`;
  trace.judgements.push({
    check: 'core',
    entry: first.index,
    passed: [],
    findings: [finding(onlySip, 'broken', { detail })],
  });
}

/** An inconclusive test says so first, and then gives what there is to go on. */
export function explainInconclusive(error: Ending, session?: Session): Ending {
  const ladder = session && session.trace.entries.length > 0 ? [drawLadder(session.trace.entries)] : [];
  const log =
    session && session.log.length > 0
      ? [`The UE’s last output:\n${session.log.map((line) => `  ${line}`).join('\n')}`]
      : [];
  const text = [
    `inconclusive: ${error.reason}`,
    'Nothing was learned about the UE’s conformance.',
    ...ladder,
    ...log,
  ].join('\n\n');
  const explained = ending('inconclusive', error.reason, { text, stalled: error.stalled, cause: error.cause });
  explained.stack = error.stack?.replace(error.message, () => text);
  return explained;
}

export function inconclusive(error: unknown, session?: Session): Outcome {
  const cause = isEnding(error) ? error : ending('inconclusive', messageOfError(error), { cause: error });
  const { reason, stalled } = cause;
  return {
    verdict: 'inconclusive',
    reason,
    error: explainInconclusive(cause, session),
    failures: [],
    warnings: [],
    stalled,
    session,
  };
}

export function notApplicable(reason: string): Outcome {
  return { verdict: 'not-applicable', reason, failures: [], warnings: [], stalled: false };
}

/** The verdict of a session whose spec has returned, or has thrown `thrown.error`. */
export function outcomeOf(session: Session, thrown?: { error: unknown }): Outcome {
  const { trace, interruption } = session;
  // A crash or a flood explains whatever the spec saw after it.
  const error = interruption ?? (thrown ? thrown.error : session.judgeUnsolicited());
  const hasEnded = !!thrown || !!error;
  if (isEnding(error) && error.verdict === 'not-applicable') return notApplicable(error.reason);

  judgeGarbage(session);
  const broken = trace.judgements.flatMap(({ findings }) => findings).filter(({ outcome }) => outcome === 'broken');
  const warnings = broken.filter((found) => !trace.fails(found));
  const failures = broken.filter((found) => trace.fails(found));
  const stall = trace.judgements.find(({ stalled }) => stalled)?.findings[0];
  if (stall && !interruption) {
    return { ...inconclusive(ending('inconclusive', stall.message, { stalled: true }), session), warnings };
  }
  if (!hasEnded) {
    const garbage = failures.find(({ rule }) => rule === onlySip.id);
    if (!garbage) return { verdict: 'pass', failures: [], warnings, stalled: false, session };
    return {
      verdict: 'fail',
      reason: garbage.message,
      error: ending('fail', garbage.message),
      failures: [garbage],
      warnings,
      stalled: false,
      session,
    };
  }
  if (isEnding(error) ? error.verdict === 'inconclusive' : !isAssertion(error)) {
    const cause = isEnding(error)
      ? error
      : ending('inconclusive', `The spec threw an error: ${messageOfError(error)}`, { cause: error });
    return { ...inconclusive(cause, session), warnings };
  }
  return {
    verdict: 'fail',
    reason: messageOfError(error).split('\n')[0],
    error,
    failures,
    warnings,
    stalled: false,
    session,
  };
}
