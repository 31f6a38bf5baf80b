import { expect, profile } from 'vitest-ims';
import { connectCall, endFromNetwork, placeCall } from '../steps/calls.ts';
import { untilHeard } from '../steps/loss.ts';
import { admit, registerUntilRefresh } from './registration.ts';

profile(
  {
    id: 'UE-RG-B-10',
    auth: ['aka', 'digest'],
    title: 'The UE routes a call by the Service-Route of its latest refresh',
    references: ['TS 24.229 §5.1.1.4.1'],
    needs: ['ims', 'dial'],
  },
  async (parties) => {
    const { core } = parties;
    const refresh = await registerUntilRefresh(parties);
    await admit(parties, refresh, { headers: { 'Service-Route': `<sip:orig@s.a3.${core.subscriber.domain};lr>` } });
    // The user must not overtake the 200.
    await untilHeard(parties, refresh);

    const invite = await placeCall(parties);
    expect(invite).toConformTo('generic_INVITE');
    const { answer } = await connectCall(parties, invite);

    await endFromNetwork(parties, answer);
  },
);
