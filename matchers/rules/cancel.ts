import { sameList, sameParty, sameRoute, sameVia } from '../sip/compare.ts';
import type { Address } from '../sip/fields.ts';
import { sameHost, writeHostPort } from '../sip/host.ts';
import type { Message } from '../sip/message.ts';
import { sameUri } from '../sip/uri.ts';
import type { Wire } from '../trace/packet.ts';
import { citing, rule } from './rule.ts';
import { cseqMethodMatches } from './syntax.ts';
import { contrast, firstBroken, type Verdict } from './verdict.ts';

export function equalParty(header: string, expected: Address | undefined, received: Address | undefined): Verdict {
  return (
    !expected || (!!received && sameParty(expected, received)) || contrast(expected, received, `${header} differs.`)
  );
}

export function equalRoutes(expected: readonly Address[], received: readonly Address[]): Verdict {
  return sameList(expected, received, sameRoute) || contrast(expected, received);
}

function sameCall(invite: Message, message: Message): Verdict {
  return firstBroken(
    sameUri(invite.uri ?? '', message.uri ?? '') || contrast(invite.uri, message.uri, 'The Request-URI differs.'),
    invite.callId === message.callId || contrast(invite.callId, message.callId, 'Call-ID differs.'),
    equalParty('From', invite.from, message.from),
  );
}

function sameSequence({ cseq: expected }: Message, { cseq }: Message): Verdict {
  return expected?.number === cseq?.number || contrast(expected?.number, cseq?.number, 'The CSeq number differs.');
}

function destination({ transport, destination: { address, port } }: Wire): string {
  return `${writeHostPort(address, port)} over ${transport.toUpperCase()}`;
}

function sameDestination(invite: Wire, wire: Wire): Verdict {
  const [a, b] = [invite.destination, wire.destination];
  const same = invite.transport === wire.transport && a.port === b.port && sameHost(a.address, b.address);
  return same || contrast(destination(invite), destination(wire));
}

const noRequire = rule({
  id: 'no-require',
  tags: ['RFC3261-8.2-18'],
  level: 'must',
  summary: 'Neither a CANCEL nor the ACK for a failure has Require or Proxy-Require.',
  judge: ({ message }) => {
    const row = message.rows.find(({ key }) => key === 'require' || key === 'proxy-require');
    return !row || contrast(undefined, `${row.name}: ${row.value}`);
  },
});

export const cancelRules = [
  rule({
    id: 'cancel-matches-invite',
    tags: ['RFC3261-9.1-2'],
    level: 'must',
    summary: 'A CANCEL repeats the Request-URI, Call-ID, From, To and CSeq number of its INVITE, tags included.',
    needs: ['cancelledRequest'],
    judge: ({ message, cancelledRequest: invite }) =>
      firstBroken(sameCall(invite, message), equalParty('To', invite.to, message.to), sameSequence(invite, message)),
  }),
  rule({
    id: 'cancel-via-matches-invite',
    tags: ['RFC3261-9.1-3'],
    level: 'must',
    summary: 'A CANCEL carries one Via, equal to the top Via of the INVITE that it cancels.',
    needs: ['cancelledRequest'],
    judge: ({ message: { vias }, cancelledRequest: invite }) =>
      sameList(invite.vias.slice(0, 1), vias, (a, b) => sameVia(a, b)) || contrast(invite.topVia, vias),
  }),
  rule({
    id: 'cancel-route-matches-invite',
    tags: ['RFC3261-9.1-5'],
    level: 'must',
    summary: 'A CANCEL has the Route values of its INVITE.',
    needs: ['cancelledRequest'],
    judge: ({ message, cancelledRequest: { routes } }) => routes.length === 0 || equalRoutes(routes, message.routes),
  }),
  rule({
    id: 'cancel-destination-matches-invite',
    tags: ['RFC3261-9.1-11'],
    level: 'must',
    summary: 'A CANCEL goes to the address and port of its INVITE, over the same transport.',
    needs: ['cancelledRequest', 'wire', 'requestWire'],
    judge: ({ wire, requestWire }) => sameDestination(requestWire, wire),
  }),
  citing(cseqMethodMatches, ['RFC3261-9.1-4']),
  citing(noRequire, ['RFC3261-9.1-6']),
];

export const failureAckRules = [
  rule({
    id: 'ack-matches-invite',
    tags: ['RFC3261-17.1-32'],
    level: 'must',
    summary: 'The ACK for a failure repeats the Request-URI, Call-ID and From of its INVITE.',
    needs: ['acknowledgedRequest'],
    judge: ({ message, acknowledgedRequest }) => sameCall(acknowledgedRequest, message),
  }),
  rule({
    id: 'ack-to-matches-response',
    tags: ['RFC3261-17.1-33'],
    level: 'must',
    summary: 'The ACK for a failure has the To of that response, with its tag.',
    needs: ['acknowledgedResponse'],
    judge: ({ message, acknowledgedResponse }) => equalParty('To', acknowledgedResponse.to, message.to),
  }),
  rule({
    id: 'ack-has-one-via',
    tags: ['RFC3261-17.1-34'],
    level: 'must',
    summary: 'The ACK for a failure carries one Via.',
    judge: ({ message: { vias } }) => vias.length === 1 || contrast('one Via', vias),
  }),
  rule({
    id: 'ack-via-matches-invite',
    tags: ['RFC3261-17.1-35'],
    level: 'must',
    summary: 'The Via of the ACK for a failure equals the top Via of its INVITE, branch included.',
    needs: ['acknowledgedRequest'],
    judge: ({ message: { topVia }, acknowledgedRequest: { topVia: expected } }) =>
      !expected || (!!topVia && sameVia(expected, topVia)) || contrast(expected, topVia),
  }),
  rule({
    id: 'ack-route-matches-invite',
    tags: ['RFC3261-17.1-38'],
    level: 'must',
    summary: 'The ACK for a failure has the Route values of its INVITE.',
    needs: ['acknowledgedRequest'],
    judge: ({ message, acknowledgedRequest: { routes } }) => routes.length === 0 || equalRoutes(routes, message.routes),
  }),
  rule({
    id: 'ack-destination-matches-invite',
    tags: ['RFC3261-17.1-23'],
    level: 'must',
    summary: 'The ACK for a failure goes to the address and port of its INVITE, over the same transport.',
    needs: ['acknowledgedRequest', 'wire', 'requestWire'],
    judge: ({ wire, requestWire }) => sameDestination(requestWire, wire),
  }),
  citing(cseqMethodMatches, ['RFC3261-17.1-37']),
  noRequire,
];

export const ackCseqMatchesInvite = rule({
  id: 'ack-cseq-matches-invite',
  level: 'must',
  summary: 'An ACK has the CSeq number of its INVITE.',
  needs: ['acknowledgedRequest'],
  judge: ({ message, acknowledgedRequest }) => sameSequence(acknowledgedRequest, message),
});
