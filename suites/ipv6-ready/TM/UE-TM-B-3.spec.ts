import { profile, requirement } from 'vitest-ims';
import { leaveUnanswered } from './timers.ts';

const repeatsUntilTimerH = requirement({
  id: 'timer-g-repeats-failure',
  tags: [],
  level: 'must',
  summary: 'Over UDP, a failure response to INVITE is retransmitted while no ACK comes (RFC 3261 §17.2.1).',
});

const stopsAtTimerH = requirement({
  id: 'timer-h-stops-failure',
  tags: [],
  level: 'must',
  summary: 'Retransmission of a failure response stops when Timer H fires, after 64·T1 (RFC 3261 §17.2.1).',
});

/** No UE can accept this: neither the address type nor the codec exists. */
const unacceptableOffer = [
  'v=0',
  'o=- 1 1 IN FOO far.invalid',
  's=-',
  'c=IN FOO far.invalid',
  't=0 0',
  'm=audio 49172 RTP/AVP 0',
  'b=AS:75',
  'a=rtpmap:0 PMCU/20000',
  '',
].join('\r\n');

profile(
  {
    id: 'UE-TM-B-3',
    auth: ['aka', 'digest'],
    title: 'The UE stops repeating a failure response when Timer H fires',
    references: ['TS 24.229 §7.7', 'RFC 3261 §17.2.1'],
    needs: ['udp'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const invite = core.request('INVITE', { body: unacceptableOffer });
    const failure = await core.response(invite, 'failure');

    await leaveUnanswered({ core, ue }, failure, { repeats: repeatsUntilTimerH, stops: stopsAtTimerH });
  },
);
