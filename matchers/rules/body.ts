import { toBuffer } from '../sip/bytes.ts';
import { isMessage, type Message } from '../sip/message.ts';
import { tryParse } from '../sip/parse.ts';
import { xmlFault } from '../sip/xml.ts';
import type { Evidence } from './evidence/evidence.ts';
import { rule } from './rule.ts';
import { faultless, faultsOfKind } from './syntax.ts';
import { contrast } from './verdict.ts';

/** In lower case: what the packet shows, or else what a request says of itself. */
export function transportOf({ wire, message }: Evidence): string | undefined {
  return wire?.transport ?? (message.isRequest ? message.topVia?.transport.toLowerCase() : undefined);
}

export function hasBody({ message }: Evidence): boolean {
  return message.body.length > 0;
}

/** All that follows the empty line, whatever Content-Length says. */
function payload({ raw, body }: Message): Uint8Array {
  return raw.subarray(body.byteOffset - raw.byteOffset);
}

function hasPayload({ raw, body }: Message): boolean {
  return body.byteOffset < raw.byteOffset + raw.length;
}

/** Whether the body is compressed, as its Content-Encoding says. */
export function isEncoded(message: Message): boolean {
  const coding = message.values('content-encoding').at(-1)?.toLowerCase();
  if (coding === undefined || coding === 'identity' || message.body.length === 0) return false;
  if (coding === 'gzip') return message.body[0] === 0x1f && message.body[1] === 0x8b;
  return !/^(?:v=0|<\?xml|--)/.test(toBuffer(message.body).toString('latin1', 0, 5));
}

const contentLengthPresent = rule({
  id: 'content-length-present',
  tags: ['RFC3261-20.14-1'],
  level: 'should',
  summary: 'Content-Length gives the size of the body.',
  // RFC 7118 §5: a WebSocket frames each message itself.
  when: (evidence) => !transportOf(evidence)?.startsWith('ws'),
  judge: ({ message }) =>
    message.has('content-length') || contrast(`Content-Length: ${message.body.length}`, undefined),
});

const contentLengthOnStream = rule({
  id: 'content-length-on-stream',
  tags: ['RFC3261-18.3'],
  level: 'must',
  summary: 'Over TCP and TLS every message has Content-Length.',
  when: (evidence) => ['tcp', 'tls'].includes(transportOf(evidence) ?? ''),
  judge: ({ message }) => message.has('content-length'),
});

const contentLengthMatchesBody = rule({
  id: 'content-length-matches-body',
  tags: ['RFC3261-20.14'],
  level: 'must',
  summary: 'Content-Length is the size of the body in bytes.',
  when: ({ message }) => message.integer('content-length') !== undefined && hasPayload(message),
  judge: ({ message }) => {
    const all = payload(message);
    if (all.length === message.body.length) return faultless(faultsOfKind(message, 'length'));
    // RFC 3261 §18.3 discards the excess of a datagram. It is a fault only when it is the rest of the body.
    const excess = toBuffer(all.subarray(message.body.length));
    const harmless = !message.has('content-type') || !/[^\s\0]/.test(excess.toString()) || isMessage(tryParse(excess));
    return harmless || contrast(all.length, message.body.length, 'It cuts the body short.');
  },
});

const contentLengthZeroWithoutBody = rule({
  id: 'content-length-zero-without-body',
  tags: ['RFC3261-20.14-3'],
  level: 'must',
  summary: 'Without a body, Content-Length is 0.',
  when: ({ message }) => message.has('content-length') && !hasPayload(message),
  judge: ({ message }) => message.integer('content-length') === 0 || contrast(0, message.header('content-length')),
});

const bodyWellFormed = rule({
  id: 'body-well-formed',
  tags: ['RFC3261-7.4.1'],
  level: 'must',
  summary: 'A multipart or XML body is well formed, within the limits of the tester.',
  when: ({ message }) => /^multipart\/|[/+]xml$/.test(message.contentType ?? '') && !isEncoded(message),
  judge: ({ message: { content } }) => {
    if (content.fault) return { detail: `${content.fault}.` };
    for (const { contentType, body } of content.parts) {
      const fault = /[/+]xml$/.test(contentType) && xmlFault(toBuffer(body).toString('utf8'));
      if (fault) return { detail: `In ${contentType}, at ${fault}` };
    }
    return true;
  },
});

export const framingRules = [
  contentLengthPresent,
  contentLengthOnStream,
  contentLengthMatchesBody,
  contentLengthZeroWithoutBody,
  bodyWellFormed,
];

const contentTypeWithBody = rule({
  id: 'content-type-with-body',
  tags: ['RFC3261-20.15-1'],
  level: 'must',
  summary: 'A message with a body has Content-Type.',
  when: hasBody,
  judge: ({ message }) => !!message.contentType,
});

const contentTypeNamesBody = rule({
  id: 'content-type-names-body',
  tags: ['RFC3261-7.4-1'],
  level: 'must',
  summary: 'Content-Type gives the media type that the body has.',
  when: hasBody,
  judge: ({ message }) => {
    const { contentType, body } = message;
    const isSdp = /^v=0\r?\n/.test(toBuffer(body).toString('latin1', 0, 5));
    if (isSdp) return contentType === 'application/sdp' || contrast('application/sdp', contentType);
    return !!contentType || contrast('a media type', contentType);
  },
});

const contentEncodingOnlyWhenEncoded = rule({
  id: 'content-encoding-only-when-encoded',
  tags: ['RFC3261-7.4-3'],
  level: 'must',
  summary: 'Content-Encoding appears only with a body that is encoded.',
  judge: ({ message }) =>
    !message.has('content-encoding') || isEncoded(message) || contrast(undefined, message.header('content-encoding')),
});

export const contentRules = [contentTypeWithBody, contentTypeNamesBody, contentEncodingOnlyWhenEncoded];
