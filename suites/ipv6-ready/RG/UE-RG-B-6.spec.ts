import { expect, profile, requirement } from 'vitest-ims';
import { authenticate, RETRY_WAIT, serveSubscription, transactionTime } from './registration.ts';
import { unprotected } from './rules.ts';

const registersAgain = requirement({
  id: 'deactivation-starts-registration',
  tags: [],
  level: 'must',
  summary:
    'When a NOTIFY says that its registration is deactivated, the UE registers and subscribes anew (TS 24.229 §5.1.1.7).',
});

const subscribesAtOnce = requirement({
  id: 'deactivation-resubscribes-at-once',
  tags: ['RFC3265-3.2-22'],
  level: 'should',
  summary: 'A subscription that was deactivated is replaced as soon as the UE is registered again.',
});

const leavesSas = unprotected({
  id: 'deactivation-deletes-sas',
  tags: ['TS24229-5.1-344', 'TS24229-5.1-345'],
  level: 'must',
  summary: 'The REGISTER that follows a deregistration by the network travels outside the old security associations.',
});

profile(
  {
    id: 'UE-RG-B-6',
    auth: ['aka', 'digest'],
    title: 'The UE registers anew when the network deactivates its registration',
    references: ['TS 24.229 §5.1.1.2', 'TS 24.229 §5.1.1.3', 'TS 24.229 §5.1.1.7'],
    needs: ['ims', 'reg-event'],
  },
  async (parties) => {
    const { core, ue } = parties;
    await core.preamble.register(ue);
    core.reserve('REGISTER', 'SUBSCRIBE');

    const deactivated = core.regEvent.notify({ event: 'deactivated' });
    expect(await core.response(deactivated, 200)).toConformTo('generic_200-NOTIFY');

    // The UE may first see out the transaction of the NOTIFY.
    const within = transactionTime(parties) + RETRY_WAIT;
    const register = await core.receive('REGISTER', { within, requirement: registersAgain });
    expect(register).toConformTo(leavesSas);
    expect(register).toConformTo('generic_REGISTER');

    const { accepted } = await authenticate(parties, register);

    const subscribe = await core.receive('SUBSCRIBE', { within: RETRY_WAIT, requirement: registersAgain });
    expect(subscribe).toArriveWithin(ue.declaration.patience, { after: accepted, requirement: subscribesAtOnce });
    await serveSubscription(parties, subscribe);
  },
);
