import type { Message } from '../sip/message.ts';
import { hasBody, isEncoded } from './body.ts';
import { acceptsSdp } from './capabilities.ts';
import { isReliable } from './evidence/dialog.ts';
import { rule } from './rule.ts';
import { COMPRESSED } from './sdp.ts';
import { contrast } from './verdict.ts';

function partTypes({ content }: Message): string[] {
  return content.parts.map(({ contentType }) => contentType);
}

function isEncrypted(message: Message): boolean {
  return [message.contentType, ...partTypes(message)].some((type) =>
    /pkcs7-mime$|^multipart\/encrypted$/.test(type ?? ''),
  );
}

export const sessionBodyRules = [
  rule({
    id: 'sdp-not-encrypted',
    tags: ['TS24229-6.1-1'],
    level: 'must',
    summary: 'The SDP is not encrypted, since the network has to read it.',
    standard: 'ims',
    when: hasBody,
    judge: ({ message }) => !!message.sdp || !isEncrypted(message) || contrast('application/sdp', message.contentType),
  }),
  rule({
    id: 'body-is-one-sdp',
    tags: ['TS24229-6.1-3'],
    level: 'must',
    summary: 'The body that describes the session is one SDP, alone or as a part.',
    standard: 'ims',
    when: ({ message }) => message.body.length > 0 && !isEncoded(message),
    judge: ({ message }) =>
      partTypes(message).filter((type) => type === 'application/sdp').length === 1 ||
      contrast('application/sdp', partTypes(message)),
  }),
  rule({
    id: 'sdp-supported',
    tags: ['RFC3261-13.2-12'],
    level: 'must',
    summary: 'A UE supports SDP: it accepts it, and describes its sessions in it.',
    judge: ({ message }) => {
      if (!acceptsSdp(message)) return contrast('application/sdp in Accept', message.values('accept'));
      if (message.body.length === 0 || message.sdp || isEncrypted(message) || isEncoded(message)) return true;
      const disposition = message.parameterised('content-disposition')[0]?.value ?? 'session';
      return disposition !== 'session' || contrast('application/sdp', message.contentType);
    },
  }),
];

export const inviteHasOffer = rule({
  id: 'invite-has-offer',
  tags: ['TS24229-6.1-26'],
  level: 'must',
  summary: 'An INVITE carries an SDP offer with at least one media description.',
  standard: 'ims',
  judge: ({ message }) => (isEncoded(message) ? COMPRESSED : !!message.sdp?.media.length),
});

export const answerInReliableResponse = rule({
  id: 'answer-in-reliable-response',
  tags: ['RFC3261-13.2-6', 'RFC3261-13.3-11'],
  level: 'must',
  summary: 'The 2xx answers the offer of the INVITE, unless a reliable provisional response has done so.',
  when: ({ request }) => !request || !!request.sdp,
  needs: ['request', 'earlierResponses'],
  judge: ({ message, earlierResponses }) =>
    !!message.sdp ||
    earlierResponses.some((each) => isReliable(each) && each.sdp) ||
    (isEncoded(message) ? COMPRESSED : contrast('an SDP answer', message.contentType)),
});
