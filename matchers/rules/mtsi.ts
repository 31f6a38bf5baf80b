import type { Codec, Sdp, SdpMedia } from '../sip/sdp.ts';
import { type Params, readInteger, readParams, unquote } from '../sip/tokens.ts';
import { present } from './request.ts';
import { type Rule, rule } from './rule.ts';
import { sdpRule } from './sdp.ts';
import { contrast, firstBroken, type Verdict } from './verdict.ts';

const MMTEL = 'urn:urn-7:3gpp-service.ims.icsi.mmtel';
const mtsi = { level: 'must', standard: 'ims', feature: 'mtsi' } as const;
const tags = ['TS34229-1-C.21c'];

/** TS 24.229 §7.9.2: the feature tag holds a list of service identifiers, each with its colons escaped. */
function namesMmtel({ params }: { readonly params: Params }): boolean {
  const services = unquote(params.get('+g.3gpp.icsi-ref') ?? '')
    .toLowerCase()
    .replaceAll('%3a', ':');
  return services.split(',').some((service) => service.trim() === MMTEL);
}

function audioOf({ media }: Sdp): SdpMedia | undefined {
  return media.find(({ kind, port }) => kind === 'audio' && port !== 0);
}

/** An offer without audio breaks one rule, not each of them. */
function audioRule(id: string, summary: string, judge: (audio: SdpMedia, sdp: Sdp) => Verdict): Rule {
  return sdpRule({ ...mtsi, id, tags, summary }, (sdp) => {
    const audio = audioOf(sdp);
    return !audio || judge(audio, sdp);
  });
}

function isAmr({ name, clockRate, channels = 1 }: Codec): boolean {
  return name.toUpperCase() === 'AMR' && clockRate === 8000 && channels === 1;
}

function hasAmrParameters({ fmtp = '' }: Codec): boolean {
  const params = readParams(fmtp.split(';').map((part) => part.trim()));
  return params.get('mode-change-capability') === '2' && (readInteger(params.get('max-red')) ?? 221) <= 220;
}

function hasAttribute(audio: SdpMedia, name: string, value: string): Verdict {
  const found = audio.attributes(name)[0]?.trim();
  return found === value || contrast(`a=${name}:${value}`, found && `a=${name}:${found}`);
}

export const mtsiRules = [
  rule({
    id: 'invite-supports-100rel',
    tags: ['TS34229-1-A.2.1', 'RFC3262-4'],
    level: 'must',
    summary: 'The INVITE lists 100rel in Supported, or else requires it.',
    judge: ({ message }) =>
      message.lists('supported', '100rel') ||
      message.lists('require', '100rel') ||
      contrast('100rel', message.values('supported')),
  }),
  rule({
    ...mtsi,
    id: 'mtsi-icsi',
    tags: ['TS24173-5.2'],
    summary: 'The INVITE names the MMTel service in Contact, Accept-Contact and P-Preferred-Service.',
    judge: ({ message }) => {
      const named: [string, boolean][] = [
        ['Contact', message.contacts.some(namesMmtel)],
        ['Accept-Contact', message.parameterised('accept-contact').some(namesMmtel)],
        ['P-Preferred-Service', message.lists('p-preferred-service', MMTEL)],
      ];
      const missing = named.filter(([, found]) => !found).map(([header]) => header);
      return missing.length === 0 || { detail: `It is not in ${missing.join(', ')}.`, expected: MMTEL };
    },
  }),
  present(['P-Access-Network-Info'], {
    ...mtsi,
    id: 'mtsi-access-network-info',
    tags: ['TS34229-1-A.2.1'],
    summary: 'The INVITE has P-Access-Network-Info.',
  }),
  sdpRule({ ...mtsi, id: 'mtsi-audio', tags, summary: 'The offer has an audio stream over RTP/AVP.' }, (sdp) => {
    const audio = audioOf(sdp);
    return audio?.protocol === 'RTP/AVP' || contrast('m=audio … RTP/AVP', audio?.lines[0]);
  }),
  audioRule('mtsi-bandwidth', 'The offer has b=AS for the session and for the audio.', (audio, { session }) =>
    firstBroken(
      session.bandwidth('AS') !== undefined || { detail: 'The session has none.' },
      audio.bandwidth('AS') !== undefined || { detail: 'The audio has none.' },
    ),
  ),
  audioRule(
    'mtsi-rtcp-bandwidth',
    'The audio has b=RS, and b=RR above 0.',
    (audio) =>
      (audio.bandwidth('RS') !== undefined && !!audio.bandwidth('RR')) ||
      contrast('RS, and RR above 0', audio.values('b')),
  ),
  audioRule(
    'mtsi-amr',
    'The audio offers AMR/8000 on one channel.',
    (audio) => audio.codecs.some(isAmr) || contrast('AMR/8000', audio.attributes('rtpmap')),
  ),
  audioRule(
    'mtsi-amr-parameters',
    'AMR is offered with mode-change-capability=2 and a max-red from 0 to 220.',
    (audio) => {
      const amr = audio.codecs.filter(isAmr);
      return (
        amr.length === 0 ||
        amr.some(hasAmrParameters) ||
        contrast('mode-change-capability=2; max-red=0…220', amr[0]?.fmtp)
      );
    },
  ),
  audioRule(
    'mtsi-telephone-event',
    'The audio offers telephone-event.',
    (audio) =>
      audio.codecs.some(({ name }) => name.toLowerCase() === 'telephone-event') ||
      contrast('telephone-event', audio.attributes('rtpmap')),
  ),
  audioRule('mtsi-packet-times', 'The audio has ptime 20 and maxptime 240.', (audio) =>
    firstBroken(hasAttribute(audio, 'ptime', '20'), hasAttribute(audio, 'maxptime', '240')),
  ),
];
