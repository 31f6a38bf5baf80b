import type { Session } from '../fixtures/session.ts';
import { hangOf } from '../fixtures/ue/hang.ts';
import { actions, lacksAction } from '../fixtures/ue/ue.ts';
import { ending, isEnding } from '../fixtures/verdict.ts';
import { reasonToSkip } from './applicability.ts';
import { namesOf, type ProfileBody, type Variant } from './definition.ts';
import { inconclusive, notApplicable, type Outcome, outcomeOf } from './outcome.ts';
import type { Stage } from './stage.ts';
import { covers } from './waivers.ts';

/** After a stall, the scaled clock runs this many times slower, at most twice. */
const SLOWDOWN = 5;
const MOST_ATTEMPTS = 3;

async function perform(session: Session, { definition }: Variant, body: ProfileBody): Promise<void> {
  const fixtures = await session.start();
  const missing = actions.find((action) => definition.needs?.includes(action) && !session.can(action));
  if (missing) throw ending('not-applicable', lacksAction(fixtures.ue.name, missing));
  await body(fixtures);
}

/** A UE that hangs is silent: it would fail each wait for a message, and pass each wait for none. */
async function judge(session: Session, thrown?: { error: unknown }): Promise<Outcome> {
  const outcome = outcomeOf(session, thrown);
  if (session.interruption || outcome.verdict === 'not-applicable') return outcome;
  const hang = await hangOf(session.plan.driver.name, session.running, session.plan.declaration.patience);
  // The news of a crash may come only now.
  const cause = session.interruption ?? hang;
  return cause ? inconclusive(cause, session) : outcome;
}

/**
 * The tester cannot see the system keep a native UE waiting, but a long stall of its own shows that the machine is busy.
 * On the scaled clock a short delay is then enough for the UE's transaction to time out.
 */
function missedOnBusyMachine({ error, session }: Outcome): boolean {
  if (session?.clock.kind !== 'scaled' || !isEnding(error) || !error.reason.includes('A wait ran out')) return false;
  return session.clock.longestStall() > session.plan.declaration.timers.t2;
}

async function attempt(session: Session, variant: Variant, body: ProfileBody, signal?: AbortSignal): Promise<Outcome> {
  const onAbort = (): void => session.abort(ending('inconclusive', 'The test runner stopped the test.'));
  signal?.addEventListener('abort', onAbort);
  const thrown = await perform(session, variant, body).then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  signal?.removeEventListener('abort', onAbort);
  const outcome = await judge(session, thrown);
  try {
    await session.close();
  } catch (error) {
    // What was learned stands, but a UE that cannot be stopped must not go unnoticed.
    if (!outcome.error) return inconclusive(error, session);
  }
  return outcome;
}

/** Runs one test of a profile to its verdict, whatever the test runner. */
export async function runProfile(
  stage: Stage,
  variant: Variant,
  body: ProfileBody,
  signal?: AbortSignal,
): Promise<Outcome> {
  const reason = reasonToSkip(variant, stage);
  if (reason) return notApplicable(reason);
  const { id, auth, transport } = variant;
  for (let count = 1, rate = stage.rate; ; count++, rate = Math.max(1, rate / SLOWDOWN)) {
    // A UE that outlives an attempt would take the same branches for retransmissions.
    const name = count === 1 ? id : `${id} attempt ${count}`;
    const session = stage.session({ name, auth, transport, rate });
    session.trace.isWaived = (found) =>
      stage.settings.waivers.some((waiver) => covers(waiver, namesOf(variant), found));
    const outcome = await attempt(session, variant, body, signal);
    const isInDoubt = outcome.stalled || (count === 1 && missedOnBusyMachine(outcome));
    if (!isInDoubt || rate === 1 || count === MOST_ATTEMPTS) return outcome;
  }
}
