import { expect, profile, requirement } from 'vitest-ims';
import { placeCall } from '../steps/calls.ts';
import { NEARLY } from './timers.ts';

/** RFC 3261 §17.1.1.2, whatever T1 is. TS 24.229 §7.7 raises it with T1. */
const LEAST_TIMER_D = 32;

const acknowledgesAgain = requirement({
  id: 'timer-d-repeats-ack',
  tags: ['RFC3261-17.1-25'],
  level: 'must',
  summary: 'Until Timer D fires, each retransmission of a failure response draws the ACK again.',
});

profile(
  {
    id: 'UE-TM-B-2',
    auth: ['aka', 'digest'],
    title: 'The UE acknowledges a repeated failure response until Timer D fires',
    references: ['TS 24.229 §7.7', 'RFC 3261 §17.1.1.2'],
    needs: ['udp', 'dial'],
  },
  async ({ core, ue }) => {
    const { standard, timers } = ue.declaration;
    const timerD = Math.max(LEAST_TIMER_D, standard === 'ims' ? 64 * timers.t1 : 0);
    await core.preamble.register(ue);

    const invite = await placeCall({ core, ue });
    core.respond(invite, 100);
    const busy = core.respond(invite, 486);
    const ack = await core.receive('ACK');

    // Timer D cannot have started before the response left, however late the ACK came.
    await core.wait(Math.max(0, (busy.time ?? 0) + NEARLY * timerD - core.now));
    core.resend(busy, { retransmit: true });
    expect(await core.retransmission(ack, { requirement: acknowledgesAgain })).toConformTo('generic_ACK-non2XX');
  },
);
