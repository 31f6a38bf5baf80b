import { expect, profile } from 'vitest-ims';
import { endFromNetwork, placeCall, ringBack } from '../steps/calls.ts';
import { ringAndAnswer } from './progress.ts';

profile(
  {
    id: 'UE-RR-B-2',
    auth: ['aka', 'digest'],
    title: 'The UE completes a call that is forwarded after 181',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['dial'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const invite = await placeCall({ core, ue });
    ringBack({ core, ue }, invite);

    // The profile holds the 181 against generic_180-INVITE. It is the network's, so it cannot bear on the UE's verdict.
    core.respond(invite, 181);
    const answer = await ringAndAnswer({ core, ue }, invite, core.party('UEa3'));

    expect(await endFromNetwork({ core, ue }, answer)).toConformTo('generic_200-BYE');
  },
);
