import type { Address } from '../sip/fields.ts';
import { addressBytes, sameHost } from '../sip/host.ts';
import { isSipUri, sameUri } from '../sip/uri.ts';
import { transportOf } from './body.ts';
import { absences, type Evidence } from './evidence/evidence.ts';
import { dueSa, isProtected } from './protection.ts';
import { defaultPort, portOf } from './route.ts';
import { rule } from './rule.ts';
import { contrast, firstBroken, unchecked, type Verdict } from './verdict.ts';
import { hasVia } from './via.ts';

/** The Contacts that give the UE's own address, which neither `*` nor a GRUU (RFC 5627) does. */
function ownContacts({ message }: Evidence): Address[] {
  return message.contacts.filter(({ text, uri }) => text !== '*' && !uri.params.has('gr'));
}

function hasOwnContact(evidence: Evidence): boolean {
  return ownContacts(evidence).length > 0;
}

function isUeHost(host: string, { wire }: Evidence): Verdict {
  const bytes = addressBytes(host);
  if (!bytes) return /\.[a-z]/i.test(host) || contrast('an IP address or a fully qualified name', host);
  if (bytes.every((byte) => byte === 0)) return contrast('the address of the UE', host);
  return wire ? sameHost(host, wire.source.address) || contrast(wire.source.address, host) : unchecked(absences.wire);
}

/** A tester cannot see where a UE listens, only which ports it has used and which it has registered. */
function isUnprotectedPort(port: number, { wire, registration }: Evidence): Verdict {
  if (port === 0) return contrast('a port that the UE listens on', port);
  const transport = registration?.wire?.transport;
  const via = registration?.request.topVia;
  const used = [
    registration?.contact && portOf(registration.contact.uri, transport),
    via && (via.port ?? defaultPort(transport)),
    wire?.source.port,
  ];
  if (used.includes(port)) return true;
  return registration ? contrast(`port ${used[0]}`, `port ${port}`) : unchecked('Where the UE listens is not known.');
}

function isServerPort(port: number, evidence: Evidence): Verdict {
  if (evidence.auth === 'digest') return isUnprotectedPort(port, evidence);
  const due = dueSa(evidence)?.client.portS;
  if (due === undefined) return unchecked(absences.establishedSa);
  return port === due || contrast(`the protected server port ${due}`, `port ${port}`);
}

/** RFC 7118 §5: a WebSocket client has no address to give. Under AKA, a first REGISTER has no protected port yet. */
function hasServerPort(evidence: Evidence): boolean {
  if (transportOf(evidence)?.startsWith('ws')) return false;
  return evidence.auth !== 'aka' || evidence.message.method !== 'REGISTER' || isProtected(evidence);
}

export const contactNamesUe = rule({
  id: 'contact-names-ue',
  level: 'must',
  summary: 'Contact is a SIP URI with the IP address or the fully qualified name of the UE.',
  standard: 'ims',
  judge: (evidence) => {
    const { contacts } = evidence.message;
    if (contacts.length === 0) return contrast('a Contact', undefined);
    return firstBroken(
      ownContacts(evidence).map(({ uri }) =>
        isSipUri(uri) ? isUeHost(uri.host, evidence) : contrast('a SIP URI', uri),
      ),
    );
  },
});

export const viaNamesUe = rule({
  id: 'via-names-ue',
  level: 'must',
  summary: 'Via has the IP address or the fully qualified name of the UE.',
  standard: 'ims',
  when: hasVia,
  judge: (evidence) => isUeHost(evidence.message.topVia?.host ?? '', evidence),
});

export const contactPort = rule({
  id: 'contact-port',
  level: 'must',
  summary: 'Contact has the port where the UE takes requests: under AKA, its protected server port.',
  standard: 'ims',
  when: (evidence) => hasOwnContact(evidence) && hasServerPort(evidence),
  needs: ['auth'],
  judge: (evidence) =>
    firstBroken(ownContacts(evidence).map(({ uri }) => isServerPort(portOf(uri, transportOf(evidence)), evidence))),
});

export const viaPort = rule({
  id: 'via-port',
  level: 'must',
  summary: 'Via has the port where the UE takes responses: under AKA, its protected server port.',
  standard: 'ims',
  // On a connection the response comes back by that connection, whatever Via says.
  when: (evidence) => hasVia(evidence) && transportOf(evidence) === 'udp' && hasServerPort(evidence),
  needs: ['auth'],
  judge: (evidence) => {
    const via = evidence.message.topVia;
    return (evidence.auth === 'digest' && !!via?.params.has('rport')) || isServerPort(via?.port ?? 5060, evidence);
  },
});

export const contactAsRegistered = rule({
  id: 'contact-host-as-registered',
  tags: ['TS24229-5.1-129'],
  level: 'must',
  summary: 'Contact has the host that the UE registered.',
  standard: 'ims',
  when: hasOwnContact,
  needs: ['registration'],
  judge: ({ message, registration }) => {
    const [due, host] = [registration.contact?.uri.host ?? '', message.contacts[0]?.uri.host ?? ''];
    return sameHost(due, host) || contrast(due, host);
  },
});

export const contactPortAsRegistered = rule({
  id: 'contact-port-as-registered',
  authTags: { aka: ['TS24229-5.1-130'], digest: ['TS24229-5.1-132'] },
  level: 'must',
  summary: 'Contact has the port that the UE registered.',
  standard: 'ims',
  when: hasOwnContact,
  needs: ['registration'],
  judge: ({ message, registration }) => {
    const [due, port] = [registration.contact, message.contacts[0]].map((contact) => contact && portOf(contact.uri));
    return due === port || contrast(`port ${due}`, `port ${port}`);
  },
});

export const contactUnchanged = rule({
  id: 'contact-unchanged',
  tags: ['TS24229-5.1-386'],
  level: 'should',
  summary: 'A request in a dialog has the Contact that the UE gave before.',
  standard: 'ims',
  needs: ['dialog'],
  judge: ({ message: { contacts }, dialog: { localTarget } }) =>
    !localTarget || sameUri(localTarget.uri, contacts[0]?.uri ?? '') || contrast(localTarget.uri, contacts[0]?.uri),
});

export const oneSipContact = rule({
  id: 'contact-is-one-sip-uri',
  level: 'must',
  summary: 'A request that can make a dialog, or refresh its target, has one Contact, a SIP or SIPS URI.',
  judge: ({ message: { contacts } }) =>
    (contacts.length === 1 && contacts.every(({ uri }) => isSipUri(uri))) || contrast('one SIP URI', contacts),
});

export const answerContactRules = [
  rule({
    id: 'response-has-contact',
    tags: ['RFC3261-12.1-4'],
    level: 'must',
    summary: 'A response that makes a dialog has a Contact.',
    judge: ({ message }) => message.contacts.length > 0,
  }),
  rule({
    id: 'response-contact-is-sip-uri',
    tags: ['RFC3261-12.1-5'],
    level: 'must',
    summary: 'The Contact of a response that makes a dialog is a SIP or SIPS URI.',
    judge: ({ message: { contacts } }) => contacts.every(({ uri }) => isSipUri(uri)) || contrast('a SIP URI', contacts),
  }),
];
