import { expect, profile, requirement } from 'vitest-ims';
import { connectCall, endFromNetwork, placeCall } from '../steps/calls.ts';

const RETRY_AFTER = 30;

const waitsToRetry = {
  ims: requirement({
    id: 'invite-waits-for-retry-after',
    tags: ['TS24229-5.1-474'],
    level: 'must',
    summary: 'After a 503, the UE does not try the INVITE again by itself until Retry-After has passed.',
  }),
  sip: requirement({
    id: 'invite-spares-unavailable-server',
    tags: [],
    level: 'should',
    summary: 'A server that answered 503 is sent no new INVITE until Retry-After has passed (RFC 3261 §21.5.4).',
  }),
};

profile(
  {
    id: 'UE-SE-B-9',
    auth: ['aka', 'digest'],
    title: 'The UE waits out the Retry-After of a 503 to INVITE',
    references: ['TS 24.229 §5.1.3.1', 'RFC 3261 §21.5.4'],
    needs: ['dial'],
  },
  async ({ core, ue }) => {
    const { standard, patience } = ue.declaration;
    await core.preamble.register(ue);

    const first = await placeCall({ core, ue });
    core.respond(first, 100);
    const unavailable = core.respond(first, 503, { headers: { 'Retry-After': RETRY_AFTER } });
    await core.receive('ACK');

    // No clause makes the UE try again by itself. If it does not, the user does.
    const retry = await core.receiveIfAny('INVITE', { within: RETRY_AFTER + patience });
    const invite = retry ?? (await placeCall({ core, ue }));
    expect(invite).toArriveNoSoonerThan(RETRY_AFTER, { after: unavailable, requirement: waitsToRetry[standard] });
    expect(invite).toConformTo('generic_INVITE');

    const { answer } = await connectCall({ core, ue }, invite);
    await endFromNetwork({ core, ue }, answer);
  },
);
