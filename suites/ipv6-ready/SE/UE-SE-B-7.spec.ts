import { expect, profile, requirement } from 'vitest-ims';
import { endFromNetwork, placeCall, ringBack } from '../steps/calls.ts';

const discardsResponse = requirement({
  id: 'unprotected-response-discarded',
  tags: ['TS24229-5.1-196'],
  level: 'must',
  summary: 'Outside registration, a response that arrives outside the security associations has no effect.',
});

profile(
  {
    id: 'UE-SE-B-7',
    auth: ['aka'],
    title: 'The UE discards a response that no security association protects',
    references: ['TS 24.229 §5.1.2A.1.1'],
    needs: ['ims', 'sec-agree', 'dial'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const invite = await placeCall({ core, ue });
    ringBack({ core, ue }, invite);

    core.respond(invite, 200, { over: 'clear', retransmit: false });
    expect(await core.listen(ue.declaration.patience, 'ACK')).toBeSilent({ requirement: discardsResponse });

    const answer = core.respond(invite, 200);
    await core.receive('ACK', { requirement: discardsResponse });

    await endFromNetwork({ core, ue }, answer);
  },
);
