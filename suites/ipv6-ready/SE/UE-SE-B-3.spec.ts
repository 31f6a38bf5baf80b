import { expect, profile } from 'vitest-ims';
import { answerCall, endFromNetwork, ringUe } from '../steps/calls.ts';

profile(
  {
    id: 'UE-SE-B-3',
    auth: ['aka', 'digest'],
    title: 'The UE answers a call, and the far party ends it',
    references: ['TS 24.229 §5.1.2A.2', 'TS 24.229 §5.1.4.1'],
    needs: ['answer'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const { invite, ringing } = await ringUe({ core, ue });
    expect(ringing).toConformTo('generic_180-INVITE');

    const answer = await answerCall({ core, ue }, invite);
    expect(answer).toConformTo('generic_200-INVITE');

    expect(await endFromNetwork({ core, ue }, answer)).toConformTo('generic_200-BYE');
  },
);
