// The steps that keep a lost datagram from being taken for a fault of the UE. They allow for two in a transaction.
import type { Message } from 'vitest-ims';
import type { Parties } from './calls.ts';

function isOnUdp(message: Message): boolean {
  return message.entry?.wire?.transport === 'udp';
}

/** Waits until the UE has the response to its request. Timer E draws a lost one again at T1 and at 3·T1. */
export function untilHeard({ core, ue }: Parties, request: Message): Promise<void> {
  return core.wait((isOnUdp(request) ? 4 : 1) * ue.declaration.timers.t1);
}

/**
 * The gap to a request's next copy tells which copy it was (RFC 3261 §17.1.2.2), and so how long ago the first left.
 * Both are in T1. After the first copy the gap is 1, or 3 or 7 with further losses.
 */
const ageByGap: Readonly<Record<number, number>> = { 2: 1, 6: 1, 4: 3 };

/** The seconds that lost copies have cost a request which came after `latest`. It has to be unanswered still. */
export async function timeLost({ core, ue }: Parties, request: Message, latest: number): Promise<number> {
  const { t1 } = ue.declaration.timers;
  const { time = 0 } = request;
  if (!isOnUdp(request) || time <= latest) return 0;
  const [next] = (await core.listen(6.5 * t1, request)).after(t1 / 2).messages;
  return (ageByGap[Math.round(((next?.time ?? time) - time) / t1)] ?? 0) * t1;
}
