import { expect, type ProfileBody, requirement } from 'vitest-ims';
import { authenticate, followSubscription, RETRY_WAIT, registerUntilRefresh } from './registration.ts';

const startsAfresh = requirement({
  id: 'failed-refresh-starts-afresh',
  tags: [],
  level: 'must',
  summary: 'After 408, 500 or 504 to a refresh, the UE registers and subscribes from the start (TS 24.229 §5.1.1.4.1).',
});

/** A refresh draws `status`, and an initial registration follows. */
export function startsAfreshAfter(status: number): ProfileBody {
  return async (parties) => {
    const { core } = parties;
    core.respond(await registerUntilRefresh(parties), status);

    const register = await core.receive('REGISTER', { within: RETRY_WAIT, requirement: startsAfresh });
    expect(register).toConformTo('generic_REGISTER');
    await authenticate(parties, register);

    await followSubscription(parties, startsAfresh);
  };
}
