import { expect, type Message, type Requirement } from 'vitest-ims';
import type { Parties } from '../steps/calls.ts';

/** The share of a timer after which the core probes that it still runs. The rest is room for delay on the way. */
export const NEARLY = 0.9;

interface Repetition {
  readonly repeats: Requirement;
  readonly stops: Requirement;
}

/** Leaves a message of the UE unanswered. It has to be repeated for 64·T1, and not in the T4 after that. */
export async function leaveUnanswered(
  { core, ue }: Parties,
  message: Message,
  { repeats, stops }: Repetition,
): Promise<void> {
  const { t1, t2, t4 } = ue.declaration.timers;
  const timeout = 64 * t1;
  const heard = await core.listen(timeout + t4, message);
  expect(heard.until(timeout)).toRepeatAtLeast(2, { requirement: repeats });
  // RFC 3261 §17.1.1.2: T2 does not cap Timer A.
  expect(heard.until(timeout)).toBackOff(message.method === 'INVITE' ? { t1 } : { t1, t2 });
  // One T1 of tolerance: the last retransmission is due at 63·T1, and the UE's timers may run a little late.
  expect(heard.after(timeout + t1)).toBeSilent({ requirement: stops });
}
