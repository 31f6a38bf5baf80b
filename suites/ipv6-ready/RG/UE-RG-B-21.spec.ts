import { expect, profile } from 'vitest-ims';
import { authenticate } from './registration.ts';
import { removalRules } from './rules.ts';

profile(
  {
    id: 'UE-RG-B-21',
    auth: ['aka'],
    title: 'The UE answers a challenge to its deregistration',
    references: ['TS 24.229 §5.1.1.5.1', 'TS 24.229 §5.1.1.6.1'],
    needs: ['deregister'],
  },
  async (parties) => {
    const { core, ue } = parties;
    await core.preamble.register(ue);
    core.reserve('REGISTER');

    await ue.deregister();
    const { answer } = await authenticate(parties, await core.receive('REGISTER'));
    expect(answer).toConformTo(removalRules);
  },
);
