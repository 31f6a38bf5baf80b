import { profile, requirement } from 'vitest-ims';
import { placeCall, ringBack } from '../steps/calls.ts';
import { leaveUnanswered } from './timers.ts';

const repeatsUntilTimerF = requirement({
  id: 'timer-e-repeats-cancel',
  tags: [],
  level: 'must',
  summary: 'Over UDP, a CANCEL is retransmitted while no response comes (RFC 3261 §17.1.2.2).',
});

const stopsAtTimerF = requirement({
  id: 'timer-f-stops-cancel',
  tags: [],
  level: 'must',
  summary: 'Retransmission of a CANCEL stops when Timer F fires, after 64·T1 (RFC 3261 §17.1.2.2).',
});

profile(
  {
    id: 'UE-TM-B-5',
    auth: ['aka', 'digest'],
    title: 'The UE stops repeating a CANCEL when Timer F fires',
    references: ['TS 24.229 §7.7', 'RFC 3261 §17.1.2.2'],
    needs: ['udp', 'dial', 'hangUp'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    ringBack({ core, ue }, await placeCall({ core, ue }));

    await ue.hangUp();
    const cancel = await core.receive('CANCEL');
    await leaveUnanswered({ core, ue }, cancel, { repeats: repeatsUntilTimerF, stops: stopsAtTimerF });
  },
);
