import { expect, profile } from 'vitest-ims';
import { authenticate, startRegistration } from './registration.ts';
import { demandLonger } from './too-brief.ts';

profile(
  {
    id: 'UE-RG-B-7',
    auth: ['aka', 'digest'],
    title: 'The UE asks for a longer registration after a 423',
    references: ['TS 24.229 §5.1.1.2.1', 'RFC 3261 §10.2.8'],
  },
  async (parties) => {
    const register = await startRegistration(parties);

    const retry = await demandLonger(parties, register, 'TS24229-5.1-61');
    expect(retry).toConformTo('generic_REGISTER');

    await authenticate(parties, retry);
  },
);
