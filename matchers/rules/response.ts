import { sameList, sameRoute, sameToken, sameVia } from '../sip/compare.ts';
import { type Address, readVia } from '../sip/fields.ts';
import { isIpAddress, sameHost, writeHostPort } from '../sip/host.ts';
import type { Message } from '../sip/message.ts';
import { sameUri } from '../sip/uri.ts';
import { equalParty, equalRoutes } from './cancel.ts';
import type { Evidence } from './evidence/evidence.ts';
import { noCalledPartyId, present } from './request.ts';
import { defaultPort } from './route.ts';
import { rule } from './rule.ts';
import { contrast, unchecked } from './verdict.ts';

// RFC 3261 §18.2.1 and RFC 3581 §4: the server writes these into the top Via.
const STAMPED = ['received', 'rport'];

/** Seconds. A T1 of radio access, which leaves room for a busy machine and a scaled clock. */
const AT_ONCE = 2;

function outsideDialog({ request }: Evidence): boolean {
  return request?.to?.tag === undefined;
}

// With the request in hand, the rules below say more, and excuse what the request itself lacked.
const responseMandatoryHeaders = present(['To', 'From', 'CSeq', 'Call-ID', 'Via'], {
  id: 'response-mandatory-headers',
  tags: ['RFC3261-8.2.6.2'],
  level: 'must',
  summary: 'A response has To, From, CSeq, Call-ID and Via.',
  when: ({ request }) => !request,
});

export const responseCallId = rule({
  id: 'response-call-id-matches',
  tags: ['RFC3261-8.2-37'],
  level: 'must',
  summary: 'A response has the Call-ID of its request.',
  needs: ['request'],
  judge: ({ message, request: { callId } }) => !callId || callId === message.callId || contrast(callId, message.callId),
});

const responseCseq = rule({
  id: 'response-cseq-matches',
  tags: ['RFC3261-8.2-38'],
  level: 'must',
  summary: 'A response has the CSeq of its request.',
  needs: ['request'],
  judge: ({ message, request }) =>
    !request.cseq ||
    (request.cseq.number === message.cseq?.number && request.cseq.method === message.cseq.method) ||
    contrast(request.header('cseq'), message.header('cseq')),
});

const responseFrom = rule({
  id: 'response-from-matches',
  tags: ['RFC3261-8.2-36'],
  level: 'must',
  summary: 'A response has the From of its request.',
  needs: ['request'],
  judge: ({ message, request }) => equalParty('From', request.from, message.from),
});

/** Most values come back as they were written, and those need no reading. */
function isViaEchoed(sent: string, echo: string, index: number): boolean {
  return sent === echo || sameVia(readVia(sent), readVia(echo), index === 0 ? STAMPED : []);
}

const responseVias = rule({
  id: 'response-vias-match',
  tags: ['RFC3261-8.2-39', 'RFC3261-8.2-40'],
  level: 'must',
  summary: 'A response has the Via values of its request, in their order.',
  needs: ['request'],
  judge: ({ message, request }) => {
    const [sent, echoes] = [request.values('via'), message.values('via')];
    const at = sent.findIndex((via, i) => !isViaEchoed(via, echoes[i] ?? via, i));
    if (at < 0) return sent.length === echoes.length || contrast(`${sent.length} Via values`, echoes.length);
    return contrast(sent[at], echoes[at], `Value ${at + 1} of ${sent.length} differs.`);
  },
});

const receivedAdded = rule({
  id: 'via-received-added',
  tags: ['RFC3261-18.2-5'],
  level: 'must',
  summary: 'The top Via gains `received` when its host is a name, or is not the address that the request came from.',
  needs: ['request'],
  judge: ({ message: { topVia }, request, requestWire }) => {
    const host = request.topVia?.host;
    if (!host || topVia?.params.has('received')) return true;
    if (isIpAddress(host) && !requestWire) return unchecked('Where the request came from is not known.');
    const source = requestWire?.source.address;
    return (!!source && sameHost(host, source)) || contrast(`received=${source ?? '…'}`, topVia);
  },
});

const receivedIsSource = rule({
  id: 'via-received-is-source',
  tags: ['RFC3261-18.2-6'],
  level: 'must',
  summary: '`received` holds the address that the request came from.',
  when: ({ message }) => message.topVia?.params.has('received') ?? false,
  needs: ['request', 'requestWire'],
  judge: ({ message, requestWire: { source } }) => {
    const received = message.topVia?.params.get('received') ?? '';
    return sameHost(received, source.address) || contrast(source.address, received);
  },
});

const responseDestination = rule({
  id: 'response-destination',
  tags: ['RFC3261-18.2-13'],
  level: 'must',
  summary: 'A response goes to the address that its request came from, at the port in the top Via.',
  when: ({ request }) => !request?.topVia?.params.has('maddr'),
  needs: ['request', 'wire', 'requestWire'],
  judge: ({ request: { topVia }, wire: { destination }, requestWire: { source, transport } }) => {
    const sentBy = topVia?.port ?? defaultPort(transport);
    // RFC 3261 §18.2.2 sends it back on the connection, and RFC 3581 §4 to the source port.
    const ports = transport !== 'udp' || topVia?.params.has('rport') ? [source.port, sentBy] : [sentBy];
    const arrives = sameHost(destination.address, source.address) && ports.includes(destination.port);
    return (
      arrives || contrast(writeHostPort(source.address, ports[0]), writeHostPort(destination.address, destination.port))
    );
  },
});

export const responseRules = [
  responseMandatoryHeaders,
  responseCallId,
  responseCseq,
  responseFrom,
  responseVias,
  receivedAdded,
  receivedIsSource,
  responseDestination,
  noCalledPartyId,
];

export const responseToMatches = rule({
  id: 'response-to-matches',
  tags: ['RFC3261-8.2-41'],
  level: 'must',
  summary: 'When the To of a request has a tag, the response has that same To.',
  when: ({ request }) => !request || request.to?.tag !== undefined,
  needs: ['request'],
  judge: ({ message, request }) => equalParty('To', request.to, message.to),
});

export const responseToUriMatches = rule({
  id: 'response-to-uri-matches',
  tags: ['RFC3261-8.2-42'],
  level: 'must',
  summary: 'When the To of a request has no tag, the response has the same URI in To.',
  when: outsideDialog,
  needs: ['request'],
  judge: ({ message, request: { to } }) =>
    !to || sameUri(to.uri, message.to?.uri ?? '') || contrast(to.uri, message.to?.uri),
});

export const responseAddsToTag = rule({
  id: 'response-adds-to-tag',
  tags: ['RFC3261-8.2-43'],
  level: 'must',
  summary: 'When the To of a request has no tag, the response adds one.',
  when: (evidence) => outsideDialog(evidence) && (evidence.request?.has('to') ?? true),
  judge: ({ message: { to } }) => !!to?.tag || contrast('a tag', to),
});

export const responsesShareToTag = rule({
  id: 'responses-share-to-tag',
  tags: ['RFC3261-8.2-44'],
  level: 'must',
  summary: 'All responses to one request have the same To tag, but for a 100.',
  needs: ['earlierResponses'],
  judge: ({ message: { to }, earlierResponses }) => {
    const first = earlierResponses.find((each) => each.status !== 100 && each.to?.tag);
    return (
      !first || sameToken(first.to?.tag, to?.tag) || contrast(first.to?.tag, to?.tag, `${first.label} came first.`)
    );
  },
});

export const respondsAtOnce = rule({
  id: 'responds-at-once',
  tags: ['RFC3261-17.1-1'],
  level: 'should',
  summary: `A request other than INVITE is answered at once, which is taken as within ${AT_ONCE} s.`,
  needs: ['request', 'responseDelay'],
  judge: ({ responseDelay }) =>
    responseDelay <= AT_ONCE || contrast(`${AT_ONCE} s at most`, `${responseDelay.toFixed(3)} s`),
});

function echoesRecordRoute(request: Message, response: Message): boolean {
  return sameList(request.values('record-route'), response.values('record-route'), (a, b) => a === b);
}

function isPermutation(a: readonly Address[], b: readonly Address[]): boolean {
  return a.length === b.length && a.every((route) => b.some((copy) => sameRoute(route, copy)));
}

const recordRouteCopied = rule({
  id: 'record-route-copied',
  tags: ['RFC3261-12.1-2', 'RFC3261-12.1-9'],
  level: 'must',
  summary: 'A response that makes a dialog has every Record-Route value of the request, with all its parameters.',
  when: outsideDialog,
  needs: ['request'],
  judge: ({ message, request }) =>
    echoesRecordRoute(request, message) ||
    isPermutation(request.recordRoutes, message.recordRoutes) ||
    contrast(request.recordRoutes, message.recordRoutes),
});

const recordRouteInOrder = rule({
  id: 'record-route-in-order',
  tags: ['RFC3261-12.1-3', 'RFC3261-12.1-9'],
  level: 'must',
  summary: 'The Record-Route values keep the order that they had in the request.',
  when: outsideDialog,
  needs: ['request'],
  judge: ({ message, request }) =>
    echoesRecordRoute(request, message) ||
    !isPermutation(request.recordRoutes, message.recordRoutes) ||
    equalRoutes(request.recordRoutes, message.recordRoutes),
});

export const recordRouteRules = [recordRouteCopied, recordRouteInOrder];
