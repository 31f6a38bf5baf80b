import { expect, type Message, type Requirement } from 'vitest-ims';
import type { Parties } from '../steps/calls.ts';
import { timeLost } from '../steps/loss.ts';

/** The clauses state none. A tenth of the interval allows for a coarse timer, and for no other policy. */
export const TOLERANCE = 3;

interface Grant {
  readonly granted: number;
  /** The response that granted the seconds. */
  readonly after: Message;
  /** Later messages that state the same seconds. The UE may count from the one that reached it. */
  readonly restated?: readonly Message[];
  readonly requirement: Requirement;
}

/** A refresh, still unanswered, has to have left the UE when half of the granted time had passed. */
export async function expectAtHalfTime(parties: Parties, refresh: Message, grant: Grant): Promise<void> {
  const { granted, after, restated = [], requirement } = grant;
  const lost = await timeLost(parties, refresh, (after.time ?? 0) + granted / 2 + TOLERANCE);
  const due = granted / 2 + lost;
  const fits = ({ time = 0 }: Message): boolean => Math.abs((refresh.time ?? 0) - time - due) <= TOLERANCE;
  expect(refresh).toArriveAt(due, { after: restated.find(fits) ?? after, tolerance: TOLERANCE, requirement });
}
