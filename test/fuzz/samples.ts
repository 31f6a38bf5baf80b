// Well-formed input to mutate. The SIP is what the core and the reference UE say to each other.
import { profileIds, runSuite } from '../harness/suites.ts';

const ids = [
  ...[
    'RG-B-3',
    'RG-B-4',
    'RG-B-8',
    'RG-B-11',
    'RG-B-19',
    'SE-B-2',
    'SE-B-3',
    'SE-B-5',
    'SE-B-6',
    'SE-B-10',
    'OP-B-1',
    'OP-B-2',
    'RR-B-28',
  ].flatMap((name) => [`UE-${name}-AKA`, `UE-${name}-DIP`]),
  profileIds.find((id) => id.includes('H.15.7')),
];

export const traces = [];
for (const id of ids) traces.push((await runSuite(id)).session.trace);

export const messages = traces.flatMap(({ entries }) => entries.flatMap(({ message }) => message ?? []));
export const sipSamples = messages.map(({ raw }) => Buffer.from(raw));
export const sdpSamples = messages.flatMap(({ sdp }) => (sdp ? [Buffer.from(sdp.text)] : []));

const multipart = (boundary, ...parts) =>
  `${parts.map(([type, body]) => `--${boundary}\r\nContent-Type: ${type}\r\n\r\n${body}\r\n`).join('')}--${boundary}--\r\n`;
const flat = (boundary) =>
  multipart(boundary, ['application/sdp', sdpSamples[0]], ['application/3gpp-ims+xml', '<a/>']);

/** The Content-Type on the first line, and then the body. */
export const multipartSamples = [
  `multipart/mixed;boundary=one\n${flat('one')}`,
  `multipart/mixed; boundary="o t"\npreamble\r\n${multipart('o t', ['multipart/alternative;boundary=in', flat('in')])}`,
].map((text) => Buffer.from(text));
