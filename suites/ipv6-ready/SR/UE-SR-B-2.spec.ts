import { profile, requirement } from 'vitest-ims';
import { refusesInvite, withUri } from './refusal.ts';

const foreignUriGets404 = requirement({
  id: 'foreign-uri-gets-404',
  tags: [],
  level: 'must',
  summary: 'A request whose Request-URI is no address of the UE is answered 404 (RFC 3261 §8.2.2.1).',
});

/** User and host both differ, since a UE may know itself by either. */
const forAnother = withUri(() => 'sip:nobody@elsewhere.invalid');

profile(
  {
    id: 'UE-SR-B-2',
    auth: ['aka', 'digest'],
    title: 'The UE answers 404 to an INVITE for another address',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §8.2.2.1'],
  },
  refusesInvite({ status: 404, requirement: foreignUriGets404, invite: forAnother }),
);
