import { contrast, expect, profile, rule } from 'vitest-ims';
import { authenticate, RETRY_WAIT, startRegistration } from './registration.ts';

const abandons = rule({
  id: 'no-security-server-starts-afresh',
  tags: ['TS24229-5.1-219'],
  level: 'must',
  summary: 'A 401 without Security-Server is not answered: the UE starts again with a new Call-ID.',
  needs: ['previousRegister'],
  judge: ({ message, previousRegister }) =>
    message.callId !== previousRegister.callId || contrast('a new Call-ID', message.callId),
});

profile(
  {
    id: 'UE-RG-B-16',
    auth: ['aka'],
    title: 'The UE starts again when the 401 has no Security-Server',
    references: ['TS 24.229 §5.1.1.2', 'TS 24.229 §5.1.1.5.1'],
    needs: ['ims', 'sec-agree'],
  },
  async (parties) => {
    const { core } = parties;
    core.registrar.challenge(await startRegistration(parties), { headers: { 'Security-Server': undefined } });

    const register = await core.receive('REGISTER', { within: RETRY_WAIT, requirement: abandons });
    expect(register).toConformTo(abandons);
    expect(register).toConformTo('generic_REGISTER');

    await authenticate(parties, register);
  },
);
