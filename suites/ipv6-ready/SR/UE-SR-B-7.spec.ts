import { profile, requirement } from 'vitest-ims';
import { refusesInvite, withUri } from './refusal.ts';

const unknownSchemeGets416 = requirement({
  id: 'unknown-scheme-gets-416',
  tags: [],
  level: 'must',
  summary: 'A request whose Request-URI has an unknown scheme is answered 416 (RFC 3261 §8.2.2.1).',
});

/** The brackets of an IPv6 address are escaped, since the absoluteURI of RFC 3261 §25.1 has none. */
const unknownScheme = withUri((uri) => uri.replace(/^\w+:/, 'foo:').replace(/[[\]]/g, encodeURIComponent));

profile(
  {
    id: 'UE-SR-B-7',
    auth: ['aka', 'digest'],
    title: 'The UE answers 416 to an INVITE with an unknown URI scheme',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §8.2.2.1'],
  },
  refusesInvite({ status: 416, requirement: unknownSchemeGets416, invite: unknownScheme }),
);
