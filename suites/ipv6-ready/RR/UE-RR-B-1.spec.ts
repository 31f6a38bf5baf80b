import { expect, type Message, profile, requirement } from 'vitest-ims';
import { authenticate, hasRegEvent, startRegistration } from '../RG/registration.ts';
import { type Parties, placeCall } from '../steps/calls.ts';
import { ringAndAnswer } from './progress.ts';
import { queryRemote } from './query.ts';

const othersRepeat = requirement({
  id: 'timer-e-outlasts-provisional',
  tags: [],
  level: 'must',
  summary:
    'Over UDP, a request other than INVITE is still retransmitted after a provisional response (RFC 3261 §17.1.2.2).',
});

const inviteRests = requirement({
  id: 'provisional-stops-invite-repeats',
  tags: ['RFC3261-17.1-17'],
  level: 'should',
  summary: 'An INVITE is no longer retransmitted once a provisional response has come.',
});

/** 100, the request again over UDP, which the core answers with the same 100, and a pause: 4 s where T1 is 2 s. */
async function keepWaiting({ core, ue }: Parties, request: Message): Promise<Message> {
  const { t1, t2 } = ue.declaration.timers;
  core.respond(request, 100);
  if (request.entry?.wire?.transport === 'udp') {
    // Timer E is due at T1. A UE that moves it to T2 at once passes too, since the profile judges no interval.
    // Two copies may be lost.
    await core.retransmission(request, { within: 3 * t2 + t1, requirement: othersRepeat });
  }
  await core.wait(2 * t1);
  return request;
}

profile(
  {
    id: 'UE-RR-B-1',
    auth: ['aka', 'digest'],
    title: 'The UE waits for the final response after 100 Trying',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §8.1.3.2', 'RFC 3265 §3.2.4'],
    needs: ['sendOptions', 'dial', 'hangUp'],
  },
  async ({ core, ue }) => {
    const parties = { core, ue };

    await authenticate(parties, await keepWaiting(parties, await startRegistration(parties)));

    if (hasRegEvent(parties)) {
      core.regEvent.accept(await keepWaiting(parties, await core.receive('SUBSCRIBE')));
      expect(await core.response(core.regEvent.notify(), 200)).toConformTo('generic_200-NOTIFY');
    }

    core.respond(await keepWaiting(parties, await queryRemote(parties)), 200);

    const invite = await placeCall(parties);
    core.respond(invite, 100);
    const delay = core.now - (invite.time ?? 0);
    expect(invite).toConformTo('generic_INVITE');
    // Timer A would fire at T1 and at 3·T1. This is the profile's 7 s where T1 is 2 s.
    const repeats = await core.listen(delay + 3.5 * ue.declaration.timers.t1, invite);
    expect(repeats.after(delay)).toBeSilent({ requirement: inviteRests });
    await ringAndAnswer(parties, invite);

    await ue.hangUp();
    core.respond(await keepWaiting(parties, await core.receive('BYE')), 200);
  },
);
