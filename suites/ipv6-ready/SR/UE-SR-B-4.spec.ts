import { profile, requirement } from 'vitest-ims';
import { refusesInvite } from './refusal.ts';

const unmetAcceptGets406 = requirement({
  id: 'unmet-accept-gets-406',
  tags: [],
  level: 'must',
  summary: 'An INVITE whose Accept lists no type that the UE can send is answered 406 (RFC 3261 §21.4.7).',
});

profile(
  {
    id: 'UE-SR-B-4',
    auth: ['aka', 'digest'],
    title: 'The UE answers 406 to an INVITE that accepts no SDP',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §21.4.7'],
  },
  refusesInvite({ status: 406, requirement: unmetAcceptGets406, invite: { headers: { Accept: 'foo/baa' } } }),
);
