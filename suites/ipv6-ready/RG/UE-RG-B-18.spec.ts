import { contrast, expect, type Message, profile, requirement, rule } from 'vitest-ims';
import type { Parties } from '../steps/calls.ts';
import { newRequests } from './probes.ts';
import {
  authenticate,
  challenge,
  followSubscription,
  isIms,
  provokeRefresh,
  registerForRefresh,
  startRegistration,
  transactionTime,
} from './registration.ts';
import {
  refusalWith,
  refusedRegisterIsModified,
  reportsInvalidChallenge,
  underEstablishedSas,
  unprotected,
} from './rules.ts';

const reportsBadMac = rule({
  id: 'bad-mac-draws-empty-response',
  tags: ['TS24229-5.1-247'],
  level: 'must',
  summary: 'A challenge with a wrong MAC draws credentials with an empty response and no auts.',
  judge: ({ credentials }) =>
    (credentials?.params.get('response') === '' && !credentials.params.has('auts')) ||
    contrast('response="" and no auts', credentials),
});

const fallsBack = underEstablishedSas(
  'forbidden-keeps-sa',
  ['TS24229-5.1-243', 'TS24229-5.1-244'],
  'After a re-authentication has drawn 403, the next REGISTER',
);

const leavesDeadSas = unprotected({
  id: 'dead-sas-abandoned',
  tags: ['TS33203-7.4-9'],
  level: 'should',
  summary: 'When the P-CSCF no longer answers on the security associations, the UE registers outside them.',
});

const takesAsFailed = requirement({
  id: 'forbidden-registration-failed',
  tags: ['TS24229-5.1-261'],
  level: 'must',
  summary: 'After a 403 the UE takes the registration as failed: it neither subscribes nor tries again by itself.',
});

const doesNotRepeat = requirement({
  id: 'forbidden-request-not-repeated',
  tags: ['RFC3261-21.4-3'],
  level: 'should',
  summary: 'A request that drew 403 is not repeated.',
});

/** No clause makes the UE try again by itself, so the user does where it does not. */
async function nextAttempt({ core, ue }: Parties, seconds: number): Promise<Message> {
  const unasked = await core.receiveIfAny('REGISTER', { within: seconds });
  return unasked ?? startRegistration({ core, ue });
}

profile(
  {
    id: 'UE-RG-B-18',
    auth: ['aka'],
    title: 'The UE refuses a challenge with a wrong MAC, and recovers from the 403',
    references: ['TS 24.229 §5.1.1.5.1', 'TS 24.229 §5.1.1.5.3', 'TS 33.203 §6.1.2', 'TS 33.203 §7.4'],
    needs: ['ims', 'sec-agree'],
  },
  async (parties) => {
    const { core, ue } = parties;
    const { patience } = ue.declaration;
    await registerForRefresh(parties);
    core.registrar.challenge(await provokeRefresh(parties), { invalid: 'mac' });

    const refusal = await core.receive('REGISTER', { requirement: reportsInvalidChallenge });
    expect(refusal).toConformTo(refusalWith([reportsBadMac]));
    expect(refusal).toConformTo('generic_re_REGISTER', { except: ['TS24229-5.1-187'] });
    core.respond(refusal, 403);

    const unanswered = await nextAttempt(parties, patience);
    expect(unanswered).toConformTo([...fallsBack, refusedRegisterIsModified]);
    expect(unanswered).toConformTo('generic_REGISTER');

    const register = await nextAttempt(parties, transactionTime(parties) + patience);
    expect(register).toConformTo(leavesDeadSas);
    expect(register).toConformTo('generic_REGISTER');
    await authenticate(parties, register);

    await followSubscription(parties);
  },
);

profile(
  {
    id: 'UE-RG-B-18',
    auth: ['digest'],
    title: 'The UE gives up when its credentials draw 403',
    references: ['TS 24.229 §5.1.1.5.4', 'TS 24.229 §5.1.1.5.5', 'RFC 3261 §21.4.4'],
  },
  async (parties) => {
    const answer = await challenge(parties, await startRegistration(parties));
    parties.core.respond(answer, 403);

    const sent = await newRequests(parties, transactionTime(parties), 'REGISTER', 'SUBSCRIBE');
    const repeats = {
      ...sent,
      subject: 'new REGISTER',
      messages: sent.messages.filter(({ method }) => method === 'REGISTER'),
    };
    expect(repeats).toBeSilent({ requirement: doesNotRepeat });
    if (isIms(parties)) expect(sent).toBeSilent({ requirement: takesAsFailed });
  },
);
