import { expect, profile } from 'vitest-ims';
import { admit, registerUntilRefresh } from './registration.ts';
import { demandLonger } from './too-brief.ts';

profile(
  {
    id: 'UE-RG-B-11',
    auth: ['aka', 'digest'],
    title: 'The UE asks for a longer refresh after a 423',
    references: ['TS 24.229 §5.1.1.4.1', 'RFC 3261 §10.2.8'],
  },
  async (parties) => {
    const refresh = await registerUntilRefresh(parties);

    const retry = await demandLonger(parties, refresh, 'TS24229-5.1-171');
    expect(retry).toConformTo('generic_re_REGISTER');

    await admit(parties, retry);
  },
);
