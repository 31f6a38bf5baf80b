import { expect, profile, requirement } from 'vitest-ims';
import { expectAtHalfTime, TOLERANCE } from './half-time.ts';
import { authenticate, isIms, SHORT } from './registration.ts';

const refreshesInTime = requirement({
  id: 'registration-refreshed-before-expiry',
  tags: ['RFC3261-10.2.4'],
  level: 'must',
  summary: 'The UE refreshes its binding before the time that the 200 gives for its own Contact has run out.',
});

const refreshesAtHalfTime = requirement({
  id: 'registration-refreshed-at-half-time',
  tags: [],
  level: 'must',
  summary:
    'A registration granted for 1200 s or less is refreshed when half of that time has passed (TS 24.229 §5.1.1.4.1).',
});

profile(
  {
    id: 'UE-RG-B-2',
    auth: ['aka', 'digest'],
    title: 'The UE refreshes its registration in time',
    references: ['TS 24.229 §5.1.1.4', 'RFC 3261 §10.2.4'],
  },
  async (parties) => {
    const { core, ue } = parties;
    // The longer binding of another device stands first in the 200, and must not mislead the UE.
    const otherBindings = [`<sip:other@other.${core.subscriber.domain}>;expires=3600`];
    const { accepted } = await core.preamble.register(ue, { expires: SHORT, otherBindings });

    const refresh = await core.receive('REGISTER', { within: SHORT + TOLERANCE, requirement: refreshesInTime });
    expect(refresh).toArriveWithin(SHORT, { after: accepted, requirement: refreshesInTime });
    if (isIms(parties))
      await expectAtHalfTime(parties, refresh, { granted: SHORT, after: accepted, requirement: refreshesAtHalfTime });
    expect(refresh).toConformTo('generic_re_REGISTER');

    if (core.auth === 'aka') core.registrar.accept(refresh);
    else await authenticate(parties, refresh);
  },
);
