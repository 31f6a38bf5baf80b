import { contrast, expect, profile, requirement, rule } from 'vitest-ims';
import { connectCall, placeCall } from '../steps/calls.ts';
import { requestsSince } from './probes.ts';
import { admit, hasRegEvent } from './registration.ts';

const releasesCallFirst = rule({
  id: 'calls-released-before-deregistration',
  tags: ['TS24229-5.1-292'],
  level: 'must',
  summary: 'The UE ends the calls of an identity before it sends the REGISTER that deregisters it.',
  needs: ['previousRegister', 'registration'],
  judge: ({ previousRegister, registration }) =>
    previousRegister === registration.request || contrast('BYE before the REGISTER', 'BYE after it'),
});

const keepsSubscription = requirement({
  id: 'subscription-kept-until-deregistration',
  tags: ['TS24229-5.1-293', 'TS24229-5.1-294', 'TS24229-5.1-295'],
  level: 'must',
  summary: 'The UE does not release its last subscription to the registration state before it deregisters.',
});

profile(
  {
    id: 'UE-RG-B-20',
    auth: ['aka', 'digest'],
    title: 'The UE ends its call, but not its subscription, before it deregisters',
    references: ['TS 24.229 §5.1.1.6.1'],
    needs: ['ims', 'dial', 'deregister'],
  },
  async (parties) => {
    const { core, ue } = parties;
    await core.preamble.register(ue);
    core.reserve('REGISTER');
    const { ack } = await connectCall(parties, await placeCall(parties));

    await ue.deregister();
    const bye = await core.receive('BYE', { requirement: releasesCallFirst });
    expect(bye).toConformTo(releasesCallFirst);
    expect(bye).toConformTo('generic_BYE');

    if (hasRegEvent(parties)) {
      const notified = await core.response(core.regEvent.notify(), 200, { requirement: keepsSubscription });
      expect(notified).toConformTo('generic_200-NOTIFY');
    }
    core.respond(bye, 200);

    const removal = await core.receive('REGISTER');
    if (hasRegEvent(parties))
      expect(await requestsSince(parties, ack, 'SUBSCRIBE')).toBeSilent({ requirement: keepsSubscription });
    expect(removal).toConformTo('generic_de_REGISTER');
    await admit(parties, removal);
  },
);
