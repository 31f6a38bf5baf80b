import { contrast, profile, requirement, rule } from 'vitest-ims';
import { refusesInvite } from './refusal.ts';

const unknownBodyGets415 = requirement({
  id: 'unknown-body-gets-415',
  tags: [],
  level: 'must',
  summary: 'A request with a body of a type that the UE does not know is answered 415 (RFC 3261 §8.2.3).',
});

/** RFC3261-8.2-23 and 8.2-24, which the profile also names, bind only when the request has an encoding or a language. */
const listsTypes = rule({
  id: 'refusal-lists-accepted-types',
  tags: ['RFC3261-8.2-22', 'RFC3261-21.4-8'],
  level: 'must',
  summary: 'A 415 for a body of an unknown type has an Accept with the types that the UE knows, SDP among them.',
  judge: ({ message }) =>
    message.parameterised('Accept').some(({ value }) => /^application\s*\/\s*(sdp|\*)$/i.test(value)) ||
    contrast('application/sdp', message.header('Accept')),
});

profile(
  {
    id: 'UE-SR-B-6',
    auth: ['aka', 'digest'],
    title: 'The UE answers 415 to an INVITE with a body of an unknown type',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §8.2.3', 'RFC 3261 §21.4.13'],
  },
  refusesInvite({
    status: 415,
    requirement: unknownBodyGets415,
    invite: { headers: { 'Content-Type': 'foo/baa' }, body: 'foo=baa' },
    rules: [listsTypes],
  }),
);
