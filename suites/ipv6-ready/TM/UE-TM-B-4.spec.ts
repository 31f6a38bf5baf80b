import { expect, profile, requirement } from 'vitest-ims';
import { ringUe } from '../steps/calls.ts';
import { NEARLY } from './timers.ts';

const answersAgain = requirement({
  id: 'timer-j-repeats-response',
  tags: [],
  level: 'must',
  summary: 'Until Timer J fires, a retransmitted request draws its final response again (RFC 3261 §17.2.2).',
});

/** The clause has a SHOULD. The 481 is the profile's purpose, so any other response fails. */
const lateCancelGets481 = requirement({
  id: 'cancel-after-timer-j-gets-481',
  tags: ['RFC3261-9.2-1'],
  level: 'must',
  summary: 'Once Timer J has fired, after 64·T1, the same CANCEL matches no transaction and is answered 481.',
});

profile(
  {
    id: 'UE-TM-B-4',
    auth: ['aka', 'digest'],
    title: 'The UE forgets a CANCEL when Timer J fires',
    references: ['TS 24.229 §7.7', 'RFC 3261 §17.2.2', 'RFC 3261 §9.2'],
    needs: ['udp'],
  },
  async ({ core, ue }) => {
    const { t1, t4 } = ue.declaration.timers;
    const timerJ = 64 * t1;
    await core.preamble.register(ue);

    const { invite } = await ringUe({ core, ue });
    const cancel = core.cancel(invite);
    const cancelled = await core.response(cancel, 200);
    // Timer J started between these two times, which a lost packet sets apart.
    const [earliest, latest] = [cancel.time ?? 0, core.now];
    core.ack(await core.response(invite, 'failure'));

    const cancelAgainAt = async (time: number): Promise<void> => {
      await core.wait(Math.max(0, time - core.now));
      core.resend(cancel, { retransmit: true });
    };

    for (const time of [latest + t1, earliest + NEARLY * timerJ]) {
      await cancelAgainAt(time);
      await core.retransmission(cancelled, { requirement: answersAgain });
    }

    await cancelAgainAt(latest + timerJ + t4);
    const unknown = await core.response(cancel, 481, { requirement: lateCancelGets481 });
    expect(unknown).toConformTo('generic_3XX-6XX', { except: ['RFC3261-8.2-41', 'RFC3261-8.2-44'] });
  },
);
