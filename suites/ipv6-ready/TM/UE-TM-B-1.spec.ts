import { expect, profile, requirement } from 'vitest-ims';
import { placeCall } from '../steps/calls.ts';
import { leaveUnanswered } from './timers.ts';

const repeatsUntilTimerB = requirement({
  id: 'timer-a-repeats-invite',
  tags: [],
  level: 'must',
  summary: 'Over UDP, an INVITE is retransmitted while no response comes (RFC 3261 §17.1.1.2).',
});

const stopsAtTimerB = requirement({
  id: 'timer-b-stops-invite',
  tags: [],
  level: 'must',
  summary: 'Retransmission of an INVITE stops when Timer B fires, after 64·T1 (RFC 3261 §17.1.1.2).',
});

const ignoresLateAnswer = requirement({
  id: 'no-ack-after-timer-b',
  tags: ['RFC3261-17.1-16'],
  level: 'must',
  summary: 'Once Timer B has fired, the INVITE gets no ACK, even if a 200 still comes (RFC 6026 §8.9).',
});

profile(
  {
    id: 'UE-TM-B-1',
    auth: ['aka', 'digest'],
    title: 'The UE gives an INVITE up when Timer B fires',
    references: ['TS 24.229 §7.7', 'RFC 3261 §17.1.1.2', 'RFC 6026 §8.9'],
    needs: ['udp', 'dial'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const invite = await placeCall({ core, ue });
    await leaveUnanswered({ core, ue }, invite, { repeats: repeatsUntilTimerB, stops: stopsAtTimerB });

    core.respond(invite, 200, { retransmit: false });
    expect(await core.listen(ue.declaration.patience, 'ACK')).toBeSilent({ requirement: ignoresLateAnswer });
  },
);
