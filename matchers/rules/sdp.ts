import { addressBytes } from '../sip/host.ts';
import type { Sdp, SdpSection } from '../sip/sdp.ts';
import { isEncoded } from './body.ts';
import type { Evidence } from './evidence/evidence.ts';
import { type Rule, type RuleDefinition, rule } from './rule.ts';
import { contrast, unchecked, type Verdict } from './verdict.ts';

export const COMPRESSED = unchecked('The body is compressed, and is not read.');

/** A rule about the session description, for a message that has one. */
export function sdpRule(
  about: Omit<RuleDefinition, 'judge' | 'when'>,
  judge: (sdp: Sdp, evidence: Evidence) => Verdict,
): Rule {
  return rule({
    ...about,
    when: ({ message }) => !!message.sdp,
    judge: (evidence) => (isEncoded(evidence.message) ? COMPRESSED : judge(evidence.message.sdp as Sdp, evidence)),
  });
}

const REQUIRED_TYPES = [...'vostm'];
const SESSION_ORDER = 'vosiuepcbtrzka';
const MEDIA_ORDER = 'micbka';

function inOrder({ lines }: SdpSection, order: string): Verdict {
  let last = 0;
  for (const { type, text, number } of lines) {
    const place = type.length === 1 ? order.indexOf(type) : -1;
    // A further time description starts again at t=.
    if (place < last && !(type === 't' && order[last] === 'r') && text !== '') {
      return {
        detail: `Line ${number} of the SDP is ${place < 0 ? 'of no type that may stand there' : 'out of order'}.`,
        received: text,
      };
    }
    if (text !== '') last = place;
  }
  return true;
}

const valueForms = new Map([
  ['v', /^0$/],
  ['o', /^\S+ \d+ \d+ \S+ \S+ \S+$/],
  ['c', /^\S+ \S+ \S+$/],
  ['b', /^[^\s:]+:\d+$/],
  ['t', /^\d+ \d+$/],
  ['m', /^\S+ \d+(?:\/\d+)? \S+ \S/],
]);

function addressFits(value: string): boolean {
  return !/ IP[46] \[| IP4 [\da-f]{0,4}:| IP6 \d{1,3}\.\d{1,3}\.\d{1,3}\.\d{1,3}$/i.test(value);
}

function isGlobal(address: string): boolean {
  const bytes = addressBytes(address);
  if (!bytes) return /\.[a-z]/i.test(address);
  const [a = 0, b = 0] = bytes;
  if (bytes.length === 16) return a >> 5 === 1;
  return (
    ![0, 10, 127].includes(a) && !(a === 172 && b >> 4 === 1) && !(a === 192 && b === 168) && !(a === 169 && b === 254)
  );
}

export const sdpRules = [
  sdpRule(
    {
      id: 'sdp-no-space-at-equals',
      tags: ['RFC4566-5-2'],
      level: 'must',
      summary: 'No white space stands beside the "=" of an SDP line.',
    },
    ({ lines }) => {
      const spaced = lines.find(
        ({ type, text }) => type !== '' && text !== 's= ' && /^[ \t]|^\S(?:[ \t]|=[ \t])/.test(text),
      );
      return !spaced || { received: spaced.text };
    },
  ),
  sdpRule(
    {
      id: 'sdp-required-lines',
      tags: ['RFC4566-5-3'],
      level: 'must',
      summary: 'The SDP has its v, o, s, t and m lines, and these and its c and b lines are well formed.',
    },
    ({ lines }) => {
      const missing = REQUIRED_TYPES.filter((wanted) => !lines.some(({ type }) => type === wanted));
      if (missing.length > 0) return { detail: `It lacks ${missing.map((type) => `${type}=`).join(', ')}.` };
      const faulty = lines.find(
        ({ type, value }) =>
          valueForms.get(type)?.test(value.trim()) === false ||
          ((type === 'o' || type === 'c') && !addressFits(value.trim())),
      );
      return !faulty || { detail: `Line ${faulty.number} of the SDP is malformed.`, received: faulty.text };
    },
  ),
  sdpRule(
    {
      id: 'sdp-line-order',
      tags: ['RFC4566-5-4'],
      level: 'must',
      summary: 'The lines of the SDP come in the order that RFC 4566 fixes.',
    },
    ({ session, media }) =>
      [inOrder(session, SESSION_ORDER), ...media.map((each) => inOrder(each, MEDIA_ORDER))].find(
        (each) => each !== true,
      ) ?? true,
  ),
  sdpRule(
    {
      id: 'sdp-origin-is-global',
      tags: ['RFC4566-5.2-3'],
      level: 'should',
      summary: 'The o line has a fully qualified name or a globally unique address, if the UE has one.',
    },
    ({ session }, { wire }) => {
      const address = session.values('o')[0]?.trim().split(' ')[5];
      if (address === undefined || isGlobal(address)) return true;
      if (addressBytes(address) && !wire) return unchecked('Whether the UE has a global address is not known.');
      return (!!addressBytes(address) && !isGlobal(wire?.source.address ?? '')) || { received: address };
    },
  ),
  sdpRule(
    { id: 'sdp-one-session-name', tags: ['RFC4566-5.3-1'], level: 'must', summary: 'The SDP has one s line.' },
    ({ lines }) => {
      const names = lines.filter(({ type }) => type === 's');
      return names.length === 1 || contrast('one s line', names);
    },
  ),
  sdpRule(
    { id: 'sdp-session-name-not-empty', tags: ['RFC4566-5.3-2'], level: 'must', summary: 'The s line is not empty.' },
    ({ session }) => !session.values('s').includes(''),
  ),
  sdpRule(
    {
      id: 'sdp-connection-present',
      tags: ['RFC4566-5.7-1'],
      level: 'must',
      summary: 'The SDP has a c line for the session, or one in each media description.',
    },
    ({ session, media }) => session.values('c').length > 0 || media.every((each) => each.values('c').length > 0),
  ),
  sdpRule(
    {
      id: 'sdp-one-session-connection',
      tags: ['RFC4566-5.7-7'],
      level: 'must',
      summary: 'The session has one connection address at most.',
    },
    ({ session }) => {
      const lines = session.values('c');
      // RFC 4566 §5.7: a count follows the address, and under IPv4 its TTL.
      const isRange = lines.some((line) => Number(line.split('/')[line.includes('IP4') ? 2 : 1]) > 1);
      return (lines.length <= 1 && !isRange) || contrast('one address', lines);
    },
  ),
  sdpRule(
    {
      id: 'sdp-media-bandwidth',
      tags: ['TS24229-6.1-7'],
      level: 'must',
      summary: 'Each audio and video stream over RTP proposes its bandwidth in b=AS.',
      standard: 'ims',
    },
    ({ media }, { message }) => {
      // A stream at port 0 is declined, but in the answer to OPTIONS, where every port is 0 (RFC 3264 §9).
      const streams = media.filter(({ port }) => port !== 0 || message.cseq?.method === 'OPTIONS');
      const bare = streams.find(
        (each) =>
          /^(?:audio|video)$/.test(each.kind) && each.protocol.includes('RTP/') && each.bandwidth('AS') === undefined,
      );
      return !bare || { detail: `There is none under ${bare.lines[0]?.text}.` };
    },
  ),
];
