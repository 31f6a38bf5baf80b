import { expect, profile, requirement } from 'vitest-ims';
import { changedOffer } from './offer.ts';

const unknownAddressType = changedOffer((offer) => offer.replace(/^c=IN IP\d/m, 'c=IN FOO'));

const refusesAddressType = requirement({
  id: 'unknown-address-type-gets-488',
  tags: ['TS24229-6.1-47'],
  level: 'must',
  summary: 'An offer with an address type that the UE lacks is answered 488, with the warning code 301.',
});

const explainsRefusal = requirement({
  id: 'refused-offer-has-warning',
  tags: ['RFC3261-13.3-9'],
  level: 'should',
  summary: 'A 488 says in a Warning header why the offer was refused.',
});

profile(
  {
    id: 'UE-SD-B-2',
    auth: ['aka', 'digest'],
    title: 'The UE refuses an offer with an unknown address type',
    references: ['TS 24.229 §6.1.3', 'RFC 3261 §13.3.1.3'],
    needs: ['ims'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const invite = core.request('INVITE', unknownAddressType);
    const refusal = await core.response(invite, 488, { requirement: refusesAddressType });
    expect(refusal).toConformTo('generic_3XX-6XX', { except: ['RFC3261-8.2-41', 'RFC3261-8.2-44'] });
    expect(refusal).toHaveHeader('Warning', undefined, { requirement: explainsRefusal });
    expect(refusal).toHaveHeader('Warning', /^301 /, { requirement: refusesAddressType });
    core.ack(refusal);
  },
);
