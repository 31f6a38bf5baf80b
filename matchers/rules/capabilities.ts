import type { Message } from '../sip/message.ts';
import { present } from './request.ts';
import { rule } from './rule.ts';
import { contrast } from './verdict.ts';

function acceptedTypes(message: Message): string[] {
  return message.parameterised('accept').map(({ value }) => value.replace(/[ \t]/g, ''));
}

/** RFC 3261 §20.1: without Accept, SDP is assumed. */
export function acceptsSdp(message: Message): boolean {
  return (
    !message.has('accept') ||
    acceptedTypes(message).some((type) => ['application/sdp', 'application/*', '*/*'].includes(type))
  );
}

export const allowCoversInvite = rule({
  id: 'allow-covers-invite',
  tags: ['RFC3261-13.1-1'],
  level: 'must',
  summary: 'The Allow of a UE that supports INVITE lists ACK, CANCEL and BYE.',
  when: ({ message }) =>
    message.has('allow') && (message.cseq?.method === 'INVITE' || message.lists('allow', 'INVITE')),
  judge: ({ message }) => {
    const allowed = message.values('allow');
    return (
      ['ACK', 'CANCEL', 'BYE'].every((method) => allowed.includes(method)) || contrast('ACK, CANCEL, BYE', allowed)
    );
  },
});

export const allowEventsPresent = present(['Allow-Events'], {
  id: 'allow-events-present',
  tags: ['RFC3265-3.3-5'],
  level: 'should',
  summary: 'A UE that implements an event package says so in Allow-Events.',
  when: ({ features, message }) => features.includes('reg-event') || message.method === 'SUBSCRIBE',
});

export const inviteCapabilityRules = [
  allowCoversInvite,
  present(['Allow'], {
    id: 'invite-has-allow',
    tags: ['RFC3261-13.2-1'],
    level: 'should',
    summary: 'An INVITE has Allow.',
  }),
  present(['Supported'], {
    id: 'invite-has-supported',
    tags: ['RFC3261-13.2-3'],
    level: 'should',
    summary: 'An INVITE has Supported.',
  }),
];

export const inviteAcceptsImsTypes = rule({
  id: 'invite-accepts-ims-types',
  tags: ['TS24229-5.1-454'],
  level: 'must',
  summary: 'The Accept of a first INVITE lists application/sdp and application/3gpp-ims+xml.',
  standard: 'ims',
  judge: ({ message }) => {
    const [due, types] = [['application/sdp', 'application/3gpp-ims+xml'], acceptedTypes(message)];
    return due.every((type) => types.includes(type)) || contrast(due, types);
  },
});

export const answerHasCapabilities = present(['Allow', 'Supported'], {
  id: 'answer-has-capabilities',
  tags: ['RFC3261-13.3-10'],
  level: 'should',
  summary: 'A 2xx to an INVITE has Allow and Supported.',
});

export const optionsHasAccept = present(['Accept'], {
  id: 'options-has-accept',
  tags: ['RFC3261-11.1-1'],
  level: 'should',
  summary: 'An OPTIONS has Accept.',
});

export const optionsResponseRules = [
  present(['Allow', 'Accept', 'Accept-Encoding', 'Accept-Language', 'Supported'], {
    id: 'options-response-has-capabilities',
    tags: ['RFC3261-11.2-2'],
    level: 'should',
    summary: 'A 200 to OPTIONS has Allow, Accept, Accept-Encoding, Accept-Language and Supported.',
  }),
  rule({
    id: 'allow-lists-options',
    tags: ['RFC3261-11-1'],
    level: 'must',
    summary: 'Every UE supports OPTIONS, so its Allow lists it.',
    when: ({ message }) => message.has('allow'),
    judge: ({ message }) => message.values('allow').includes('OPTIONS') || contrast('OPTIONS', message.values('allow')),
  }),
  rule({
    id: 'options-response-describes-media',
    tags: ['RFC3261-11.2-4'],
    level: 'should',
    summary: 'A 200 to an OPTIONS that accepts SDP describes the media of the UE in its body.',
    when: ({ request }) => !request || acceptsSdp(request),
    needs: ['request'],
    judge: ({ message }) => message.body.length > 0,
  }),
  allowCoversInvite,
  allowEventsPresent,
];
