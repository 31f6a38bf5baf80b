import { expect, type Message, type Requirement } from 'vitest-ims';
import type { Parties } from '../steps/calls.ts';
import { timeLost } from '../steps/loss.ts';

/** The clauses state none. A tenth of the interval allows for a coarse timer, and for no other policy. */
export const TOLERANCE = 3;

interface Grant {
  readonly granted: number;
  /** The response that granted the seconds. */
  readonly after: Message;
  readonly requirement: Requirement;
}

/** A refresh, still unanswered, has to have left the UE when half of the granted time had passed. */
export async function expectAtHalfTime(parties: Parties, refresh: Message, grant: Grant): Promise<void> {
  const { granted, after, requirement } = grant;
  const lost = await timeLost(parties, refresh, (after.time ?? 0) + granted / 2 + TOLERANCE);
  expect(refresh).toArriveAt(granted / 2 + lost, { after, tolerance: TOLERANCE, requirement });
}
