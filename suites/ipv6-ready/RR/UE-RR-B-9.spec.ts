import { expect, profile, requirement } from 'vitest-ims';
import { connectCall, endFromNetwork } from '../steps/calls.ts';
import { untilHeard } from '../steps/loss.ts';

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

    const query = await queryRemote({ core, ue });
    core.respond(query, 406);
    // Or the call could begin before the UE has read the 406.
    await untilHeard({ core, ue }, query);

    await ue.dial(core.remote.uri);
    const invite = await core.receive('INVITE', { requirement: stillCalls });
    expect(invite).toConformTo('generic_INVITE');
    const { answer } = await connectCall({ core, ue }, invite);

    await endFromNetwork({ core, ue }, answer);
  },
);
