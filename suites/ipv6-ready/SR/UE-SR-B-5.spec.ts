import { profile, requirement } from 'vitest-ims';
import { refusesInvite, withUri } from './refusal.ts';

const longUriGets414 = requirement({
  id: 'long-uri-gets-414',
  tags: [],
  level: 'must',
  summary:
    'A request with a Request-URI of more than 2000 characters is answered 414 (RFC 3261 §21.4.12 sets no limit).',
});

/** The profile gives no length. This one keeps the whole INVITE within a receive buffer of 4000 bytes. */
const padded = withUri((uri) => `${uri};foo=b${'a'.repeat(2000)}`);

profile(
  {
    id: 'UE-SR-B-5',
    auth: ['aka', 'digest'],
    title: 'The UE answers 414 to an INVITE with a very long Request-URI',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §21.4.12'],
  },
  refusesInvite({ status: 414, requirement: longUriGets414, invite: padded }),
);
