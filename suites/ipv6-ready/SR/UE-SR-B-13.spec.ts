import { type Draft, profile, requirement } from 'vitest-ims';
import { refusesInvite } from './refusal.ts';

const unknownVersionGets505 = requirement({
  id: 'unknown-version-gets-505',
  tags: [],
  level: 'must',
  summary: 'A request of a SIP version that the UE does not speak is answered 505 (RFC 3261 §21.5.6).',
});

function raiseVersion(draft: Draft): void {
  draft.startLine = draft.startLine.replace(/2\.0$/, '9.8');
}

profile(
  {
    id: 'UE-SR-B-13',
    auth: ['aka', 'digest'],
    title: 'The UE answers 505 to an INVITE of an unknown SIP version',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §21.5.6'],
  },
  refusesInvite({ status: 505, requirement: unknownVersionGets505, invite: { edit: raiseVersion } }),
);
