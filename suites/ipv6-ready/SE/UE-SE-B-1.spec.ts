import { expect, profile } from 'vitest-ims';
import { connectCall, endFromNetwork, placeCall } from '../steps/calls.ts';

profile(
  {
    id: 'UE-SE-B-1',
    auth: ['aka', 'digest'],
    title: 'The UE places a call, and the far party ends it',
    references: ['TS 24.229 §5.1.2A.1', 'TS 24.229 §5.1.2A.2', 'TS 24.229 §5.1.3.1'],
    needs: ['dial'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const invite = await placeCall({ core, ue });
    expect(invite).toConformTo('generic_INVITE');

    const { answer, ack } = await connectCall({ core, ue }, invite);
    expect(ack).toConformTo('generic_ACK');

    expect(await endFromNetwork({ core, ue }, answer)).toConformTo('generic_200-BYE');
  },
);
