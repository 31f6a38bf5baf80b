import { expect, profile } from 'vitest-ims';
import { answerCall, endFromUe, ringUe } from '../steps/calls.ts';

profile(
  {
    id: 'UE-SE-B-4',
    auth: ['aka', 'digest'],
    title: 'The UE answers a call and ends it',
    references: ['TS 24.229 §5.1.2A.1', 'TS 24.229 §5.1.2A.2', 'TS 24.229 §5.1.4.1'],
    needs: ['answer', 'hangUp'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const { invite, ringing } = await ringUe({ core, ue });
    expect(ringing).toConformTo('generic_180-INVITE');

    const answer = await answerCall({ core, ue }, invite);
    expect(answer).toConformTo('generic_200-INVITE');

    expect(await endFromUe({ core, ue })).toConformTo('generic_BYE');
  },
);
