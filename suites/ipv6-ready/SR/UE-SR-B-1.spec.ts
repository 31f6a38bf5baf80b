import { type Draft, profile, requirement } from 'vitest-ims';
import { refusesInvite } from './refusal.ts';

const shortBodyGets400 = requirement({
  id: 'short-body-gets-400',
  tags: [],
  level: 'must',
  summary: 'A request whose datagram ends before its body does is answered 400 (RFC 3261 §18.3).',
});

/** The profile understates it, but RFC 3261 §18.3 has the UE drop the surplus bytes. Only a body that falls short is an error. */
function overstateLength(draft: Draft): void {
  draft.set('Content-Length', draft.body.length + 100);
}

profile(
  {
    id: 'UE-SR-B-1',
    auth: ['aka', 'digest'],
    title: 'The UE answers 400 to an INVITE whose Content-Length is wrong',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §18.3'],
    needs: ['udp'],
  },
  refusesInvite({ status: 400, requirement: shortBodyGets400, invite: { edit: overstateLength } }),
);
