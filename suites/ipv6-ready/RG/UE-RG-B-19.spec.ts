import { type Core, contrast, expect, type Message, profile, type Rule, rule } from 'vitest-ims';
import { newRequests } from './probes.ts';
import { challenge, provokeRefresh, registerForRefresh, startRegistration, transactionTime } from './registration.ts';
import { borrowed, refusalWith, reportsInvalidChallenge, stopsAfterTwoChallenges } from './rules.ts';

/** What the home network finds when it opens the `auts` of a REGISTER. */
function resynchronisationRules(core: Core, refusal: Message): Rule[] {
  const found = core.registrar.verify(refusal);
  return [
    rule({
      id: 'bad-sqn-draws-auts',
      tags: ['TS24229-5.1-248'],
      level: 'must',
      summary: 'A challenge with a used SQN draws an auts that holds the SQN of the SIM, under a MAC that verifies.',
      judge: ({ credentials }) =>
        found.outcome === 'resynchronised' ||
        contrast('a true auts', credentials?.params.get('auts'), found.outcome === 'wrong' ? found.cause : undefined),
    }),
    rule({
      id: 'auts-digest-over-empty-password',
      tags: ['RFC3310-3.4-1'],
      level: 'must',
      summary: 'The response that goes with auts is the digest over an empty password.',
      when: () => found.outcome === 'resynchronised',
      judge: ({ credentials }) =>
        (found.outcome === 'resynchronised' && found.digestVerifies) ||
        contrast('the digest over an empty password', credentials?.params.get('response')),
    }),
  ];
}

const renewsCredentials = borrowed('generic_Auth_REGISTER', 'retry-is-modified', {
  id: 'rejected-credentials-not-repeated',
  tags: ['RFC3261-22.1-11'],
  level: 'must',
  summary: 'Credentials that have just been rejected are not tried again.',
});

profile(
  {
    id: 'UE-RG-B-19',
    auth: ['aka'],
    title: 'The UE asks twice to resynchronise its SQN, and then stops',
    references: ['TS 24.229 §5.1.1.5.3', 'TS 24.229 §5.1.1.5.12', 'RFC 3310 §3.4'],
    needs: ['ims', 'sec-agree'],
  },
  async (parties) => {
    const { core } = parties;
    await registerForRefresh(parties);
    let register = await provokeRefresh(parties);

    for (let attempt = 0; attempt < 2; attempt++) {
      core.registrar.challenge(register, { invalid: 'sqn' });
      register = await core.receive('REGISTER', { requirement: reportsInvalidChallenge });
      expect(register).toConformTo(refusalWith(resynchronisationRules(core, register)));
      expect(register).toConformTo('generic_re_REGISTER', { except: ['TS24229-5.1-187'] });
    }

    core.registrar.challenge(register, { invalid: 'sqn' });
    const attempts = await newRequests(parties, transactionTime(parties), 'REGISTER');
    expect(attempts).toBeSilent({ requirement: stopsAfterTwoChallenges });
  },
);

profile(
  {
    id: 'UE-RG-B-19',
    auth: ['digest'],
    title: 'The UE answers two challenges in a row, and not a third',
    references: ['TS 24.229 §5.1.1.5.4', 'TS 24.229 §5.1.1.5.12', 'RFC 3261 §22.1'],
    needs: ['ims'],
  },
  async (parties) => {
    const first = await challenge(parties, await startRegistration(parties));
    expect(first).toConformTo('generic_Auth_REGISTER');

    const second = await challenge(parties, first, { stale: true });
    expect(second).toConformTo(renewsCredentials);
    expect(second).toConformTo('generic_Auth_REGISTER');

    parties.core.registrar.challenge(second, { stale: true });
    const attempts = await newRequests(parties, transactionTime(parties), 'REGISTER');
    expect(attempts).toBeSilent({ requirement: stopsAfterTwoChallenges });
  },
);
