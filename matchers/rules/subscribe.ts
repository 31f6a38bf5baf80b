import { isSipUri, sameUri, type Uri } from '../sip/uri.ts';
import { absences, type Evidence } from './evidence/evidence.ts';
import { IMS_EXPIRY } from './register.ts';
import { present } from './request.ts';
import { type Rule, rule } from './rule.ts';
import { contrast, firstBroken, unchecked, type Verdict } from './verdict.ts';

/** Seconds that a refresh may seem to be late by, on a busy machine or a scaled clock. */
const LATENESS = 5;

/** The registration says which identities the user has, beside the one that was configured. */
function isOwnIdentity(uri: Uri, { registration, publicId }: Evidence): Verdict {
  if (publicId && sameUri(publicId, uri)) return true;
  if (!registration) return unchecked(absences.registration);
  const identities = registration.identities.map((identity) => identity.uri);
  return (
    identities.some((identity) => sameUri(identity, uri)) ||
    contrast([...new Set(identities.map(({ text }) => text))], uri)
  );
}

function namesIdentity(part: string, tag: string, read: (evidence: Evidence) => Uri | undefined): Rule {
  return rule({
    id: `subscribe-${part.toLowerCase()}-is-public-id`,
    tags: [tag],
    level: 'must',
    summary: `The ${part} of a subscription to the registration state is a SIP URI with a public identity of the user.`,
    standard: 'ims',
    judge: (evidence) => {
      const uri = read(evidence);
      return uri && isSipUri(uri) ? isOwnIdentity(uri, evidence) : contrast('a SIP URI', uri);
    },
  });
}

export const preferredIdentityRegistered = rule({
  id: 'preferred-identity-is-registered',
  tags: ['TS24229-5.1-378'],
  level: 'must',
  summary: 'P-Preferred-Identity, which is optional, names a registered public identity of the user.',
  standard: 'ims',
  when: ({ message }) => message.has('p-preferred-identity'),
  judge: (evidence) =>
    firstBroken(evidence.message.addresses('p-preferred-identity').map(({ uri }) => isOwnIdentity(uri, evidence))),
});

export const regEventRules = [
  namesIdentity('Request-URI', 'TS24229-5.1-123', ({ message }) => message.uri),
  namesIdentity('From', 'TS24229-5.1-124', ({ message }) => message.from?.uri),
  namesIdentity('To', 'TS24229-5.1-125', ({ message }) => message.to?.uri),
  rule({
    id: 'subscribe-event-is-reg',
    tags: ['TS24229-5.1-126'],
    level: 'must',
    summary: 'Event names the package reg.',
    standard: 'ims',
    judge: ({ message }) => message.event === 'reg' || contrast('reg', message.header('event')),
  }),
  rule({
    id: 'subscribe-asks-600000',
    tags: ['TS24229-5.1-127'],
    level: 'must',
    summary: 'A subscription to the registration state asks for 600000 s.',
    standard: 'ims',
    judge: ({ message }) =>
      message.integer('expires') === IMS_EXPIRY || contrast(IMS_EXPIRY, message.header('expires')),
  }),
];

export const eventRules = [
  rule({
    id: 'subscribe-has-one-event',
    tags: ['RFC3265-3.1-4'],
    level: 'must',
    summary: 'A SUBSCRIBE has one Event header.',
    judge: ({ message }) => {
      const rows = message.rows.filter(({ key }) => key === 'event').map(({ value }) => value);
      return rows.length === 1 || contrast('one Event', rows);
    },
  }),
  rule({
    id: 'event-names-one-type',
    tags: ['RFC3265-7.2-2'],
    level: 'must',
    summary: 'An Event header names one event type.',
    when: ({ message }) => message.has('event'),
    judge: ({ message }) =>
      message.values('event').length === message.rows.filter(({ key }) => key === 'event').length ||
      contrast('one event type', message.values('event')),
  }),
  present(['Expires'], {
    id: 'subscribe-has-expires',
    tags: ['RFC3265-3.1-1'],
    level: 'should',
    summary: 'A SUBSCRIBE has Expires.',
  }),
];

export const refreshKeepsSubscription = rule({
  id: 'refresh-keeps-subscription',
  tags: ['TS24229-5.1-133', 'RFC3265-3.1.4.2'],
  level: 'must',
  summary: `A refresh comes in the dialog of the subscription, for its event, and before it expires (with ${LATENESS} s of tolerance).`,
  judge: ({ message, dialog, time }) => {
    if (!message.to?.tag) return { detail: 'It has no To tag, so it asks for a new subscription.' };
    if (!dialog) return unchecked(absences.dialog);
    const { origin, expiresAt } = dialog;
    if (message.has('event') && origin.event !== message.event)
      return contrast(origin.event, message.event, 'The event differs.');
    if (time === undefined || expiresAt === undefined) return unchecked('When the subscription expires is not known.');
    return time <= expiresAt + LATENESS || { detail: `It came ${(time - expiresAt).toFixed(1)} s after the expiry.` };
  },
});
