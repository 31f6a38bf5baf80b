import { sameToken } from '../sip/compare.ts';
import type { Evidence } from './evidence/evidence.ts';
import { rule } from './rule.ts';
import { contrast } from './verdict.ts';

export function hasVia({ message }: Evidence): boolean {
  return message.topVia !== undefined;
}

const viaPresent = rule({
  id: 'via-present',
  tags: ['RFC3261-8.1-19'],
  level: 'must',
  summary: 'A request has a Via.',
  judge: hasVia,
});

const viaProtocol = rule({
  id: 'via-protocol',
  tags: ['RFC3261-8.1-20'],
  level: 'must',
  summary: 'Via names the protocol SIP/2.0.',
  when: hasVia,
  judge: ({ message: { topVia } }) =>
    (sameToken(topVia?.protocol, 'SIP') && topVia?.version === '2.0') || contrast('SIP/2.0', topVia),
});

const viaHasBranch = rule({
  id: 'via-has-branch',
  tags: ['RFC3261-8.1-21'],
  level: 'must',
  summary: 'Via has a branch.',
  when: hasVia,
  judge: ({ message: { topVia } }) => !!topVia?.branch || contrast('a branch', topVia),
});

const viaBranchCookie = rule({
  id: 'via-branch-cookie',
  tags: ['RFC3261-8.1-23'],
  level: 'must',
  summary: 'The branch begins with z9hG4bK.',
  when: ({ message }) => !!message.topVia?.branch,
  judge: ({ message: { topVia } }) => topVia?.branch?.startsWith('z9hG4bK') || contrast('z9hG4bK…', topVia?.branch),
});

export const viaRules = [viaPresent, viaProtocol, viaHasBranch, viaBranchCookie];

const viaHasSentBy = rule({
  id: 'via-has-sent-by',
  tags: ['RFC3261-18.1-7'],
  level: 'must',
  summary: 'Via says where the request was sent from.',
  when: hasVia,
  judge: ({ message: { topVia } }) => !!topVia?.host || contrast('a host', topVia),
});

const viaBranchIsNew = rule({
  id: 'via-branch-is-new',
  tags: ['RFC3261-8.1.1.7'],
  level: 'must',
  summary: 'Each request but a CANCEL and the ACK for a failure has a branch of its own.',
  when: ({ message }) => !!message.topVia?.branch,
  judge: ({ message, branchOwner }) =>
    !branchOwner || contrast('a new branch', message.topVia?.branch, `An earlier ${branchOwner.label} had this one.`),
});

/** For a request whose Via is not copied from an INVITE. */
export const ownViaRules = [viaHasSentBy, viaBranchIsNew];
