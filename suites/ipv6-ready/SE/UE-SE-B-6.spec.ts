import { expect, profile, requirement } from 'vitest-ims';
import { ringUe } from '../steps/calls.ts';

/** The clause has a SHOULD. The 487 is the profile's purpose, so any other response fails. */
const cancelledInviteGets487 = requirement({
  id: 'cancelled-invite-gets-487',
  tags: ['RFC3261-9.2-2'],
  level: 'must',
  summary: 'An INVITE that is cancelled while it rings is answered 487 (RFC 3261 §9.2).',
});

profile(
  {
    id: 'UE-SE-B-6',
    auth: ['aka', 'digest'],
    title: 'The far party cancels a call to the UE',
    references: ['TS 24.229 §A.2.1.3', 'RFC 3261 §9'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const { invite } = await ringUe({ core, ue });

    expect(await core.response(core.cancel(invite), 200)).toConformTo('generic_200-CANCEL');

    const terminated = await core.response(invite, 487, { requirement: cancelledInviteGets487 });
    expect(terminated).toConformTo('generic_3XX-6XX', { except: ['RFC3261-8.2-41', 'RFC3261-8.2-43'] });
    core.ack(terminated);
  },
);
