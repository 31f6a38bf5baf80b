import { expect, profile } from 'vitest-ims';
import { connectCall, endFromUe, placeCall } from '../steps/calls.ts';

profile(
  {
    id: 'UE-SE-B-2',
    auth: ['aka', 'digest'],
    title: 'The UE places a call and ends it',
    references: ['TS 24.229 §5.1.2A.1', 'TS 24.229 §5.1.3.1'],
    needs: ['dial', 'hangUp'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const invite = await placeCall({ core, ue });
    expect(invite).toConformTo('generic_INVITE');

    const { ack } = await connectCall({ core, ue }, invite);
    expect(ack).toConformTo('generic_ACK');

    expect(await endFromUe({ core, ue })).toConformTo('generic_BYE');
  },
);
