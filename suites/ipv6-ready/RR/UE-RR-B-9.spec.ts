import { expect, profile, requirement } from 'vitest-ims';
import { connectCall, endFromNetwork } from '../steps/calls.ts';

import { queryRemote } from './query.ts';

const stillCalls = requirement({
  id: 'calls-after-refused-options',
  tags: [],
  level: 'must',
  summary: 'A refused OPTIONS does not keep the UE from calling that party.',
});

profile(
  {
    id: 'UE-RR-B-9',
    auth: ['aka', 'digest'],
    title: 'The UE places a call after a 406 to its OPTIONS',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['sendOptions', 'dial'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    core.respond(await queryRemote({ core, ue }), 406);
    // Or the call could begin before the UE has read the 406.
    await core.wait(ue.declaration.timers.t1);

    await ue.dial(core.remote.uri);
    const invite = await core.receive('INVITE', { requirement: stillCalls });
    expect(invite).toConformTo('generic_INVITE');
    const { answer } = await connectCall({ core, ue }, invite);

    await endFromNetwork({ core, ue }, answer);
  },
);
