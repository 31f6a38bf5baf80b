import type { Session } from '../fixtures/session.ts';
import { type Ending, ending, isEnding, messageOfError, type Verdict } from '../fixtures/verdict.ts';
import { type Finding, finding, requirement } from '../matchers/trace/finding.ts';
import { drawLadder } from '../matchers/trace/ladder.ts';

/** How one test of a profile ended. */
export interface Outcome {
  readonly verdict: Verdict;
  /** The cause of any verdict but `pass`, on one line. */
  readonly reason?: string | undefined;
  /** What the test runner is to show, for `inconclusive` and for a `fail` that is not waived. */
  readonly error?: unknown;
  /** The broken rules that fail the test. */
  readonly failures: readonly Finding[];
  /** Those that would, but for a waiver. */
  readonly waived?: readonly Finding[];
  /** The other broken rules. */
  readonly warnings: readonly Finding[];
  /** Whether the spec ran to its end. */
  readonly completed?: boolean;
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

/** Sorts the broken rules. The rule that ended a spec is no mere warning, whatever its level. */
function sortBroken({ trace }: Session, error: unknown): Pick<Required<Outcome>, 'failures' | 'waived' | 'warnings'> {
  const broken = trace.judgements.flatMap(({ findings }) => findings).filter(({ outcome }) => outcome === 'broken');
  const counts = (found: Finding): boolean =>
    found.level === 'must' || !!trace.setting.strict || (isEnding(error) && error.findings.includes(found));
  return {
    failures: broken.filter((found) => counts(found) && !trace.isWaived(found)),
    waived: broken.filter((found) => counts(found) && trace.isWaived(found)),
    warnings: broken.filter((found) => !counts(found)),
  };
}

/** Why nothing was learned, when that is so. */
function doubtOf({ trace, interruption }: Session, ended?: { error: unknown }): Ending | undefined {
  const stall = trace.judgements.find(({ stalled }) => stalled)?.findings[0];
  if (stall && !interruption) return ending('inconclusive', stall.message, { stalled: true });
  if (!ended) return undefined;
  const { error } = ended;
  if (isEnding(error)) return error.verdict === 'inconclusive' ? error : undefined;
  return isAssertion(error)
    ? undefined
    : ending('inconclusive', `The spec threw an error: ${messageOfError(error)}`, { cause: error });
}

/** The verdict of a session whose spec has returned, or has thrown `thrown.error`. */
export function outcomeOf(session: Session, thrown?: { error: unknown }): Outcome {
  // A crash or a flood explains whatever the spec saw after it.
  const error = session.interruption ?? (thrown ? thrown.error : session.judgeUnsolicited());
  const ended = thrown || error ? { error } : undefined;
  if (isEnding(error) && error.verdict === 'not-applicable') return notApplicable(error.reason);

  judgeGarbage(session);
  const { failures, waived, warnings } = sortBroken(session, error);
  const doubt = doubtOf(session, ended);
  if (doubt) return { ...inconclusive(doubt, session), waived, warnings };

  const known = { waived, warnings, completed: !thrown, stalled: false, session };
  const endedOnWaived =
    isEnding(error) && error.findings.length > 0 && error.findings.every((found) => waived.includes(found));
  if (ended && !endedOnWaived)
    return { ...known, verdict: 'fail', reason: messageOfError(error).split('\n')[0], error, failures };
  // An assertion that the spec caught is the spec's affair, but no assertion sees garbage.
  const garbage = failures.find(({ rule }) => rule === onlySip.id);
  if (garbage)
    return {
      ...known,
      verdict: 'fail',
      reason: garbage.message,
      error: ending('fail', garbage.message),
      failures: [garbage],
    };
  return waived[0]
    ? { ...known, verdict: 'fail', reason: waived[0].message, failures: [] }
    : { ...known, verdict: 'pass', failures: [] };
}
