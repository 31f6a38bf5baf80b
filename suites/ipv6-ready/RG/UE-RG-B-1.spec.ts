import { expect, profile, requirement } from 'vitest-ims';
import { authenticate, followSubscription, isIms, startRegistration } from './registration.ts';

const trustsTrueProof = requirement({
  id: 'true-rspauth-accepted',
  tags: ['TS24229-5.1-260'],
  level: 'must',
  summary: 'The UE accepts a 200 whose rspauth is right, and goes on to subscribe.',
});

profile(
  {
    id: 'UE-RG-B-1',
    auth: ['aka', 'digest'],
    title: 'The UE registers, and subscribes to its registration state',
    references: ['TS 24.229 §5.1.1.2', 'TS 24.229 §5.1.1.3', 'TS 24.229 §5.1.1.5', 'RFC 3261 §10.2', 'RFC 3680'],
  },
  async (parties) => {
    const register = await startRegistration(parties);
    expect(register).toConformTo('generic_REGISTER');

    const { accepted } = await authenticate(parties, register);

    const checksProof = isIms(parties) && accepted.has('Authentication-Info');
    await followSubscription(parties, checksProof ? trustsTrueProof : undefined);
  },
);
