import { printable } from '../sip/bytes.ts';
import type { Codec, Sdp, SdpMedia } from '../sip/sdp.ts';
import { requirement } from '../trace/finding.ts';
import {
  type Cited,
  concludeOne,
  type MatcherContext,
  type MatcherResult,
  messageOf,
  traceOf,
  withDiff,
} from './outcome.ts';
import { assertPattern, describePattern, fits, type Pattern } from './pattern.ts';

/** What one media description has to hold. It may hold more. */
export interface SdpContent {
  /** Such as `audio`. */
  readonly media?: string;
  /** Such as `AMR` or `AMR/8000`, in any case. */
  readonly codecs?: readonly string[];
  /** Whole lines, such as `a=ptime:20`. Those at session level count too. */
  readonly lines?: readonly Pattern[];
}

const hasSdp = requirement({
  id: 'expected-sdp',
  tags: [],
  level: 'must',
  summary: 'The message carries the session description that the spec states.',
});

const contentKeys = ['media', 'codecs', 'lines'];

function assertContent(content: SdpContent): void {
  const isKnown =
    typeof content === 'object' && content !== null && Object.keys(content).every((key) => contentKeys.includes(key));
  if (!isKnown || !Array.isArray(content.codecs ?? []) || !Array.isArray(content.lines ?? [])) {
    throw new TypeError(
      `toHaveSdp needs an object with any of \`media\` and the lists \`codecs\` and \`lines\`, but got ${JSON.stringify(content)}.`,
    );
  }
  for (const line of content.lines ?? []) assertPattern('toHaveSdp', line);
}

function isCodec({ name, clockRate, channels = 1 }: Codec, wanted: string): boolean {
  return `${name}/${clockRate}/${channels}/`.toLowerCase().startsWith(`${wanted.toLowerCase()}/`);
}

/** Each thing that is asked for, and whether this media description has it. */
function inventory(
  sdp: Sdp | undefined,
  media: SdpMedia | undefined,
  content: SdpContent,
): [item: string, isThere: boolean][] {
  const lines = [...(sdp?.session.lines ?? []), ...(media?.lines ?? [])];
  const codecs = media?.codecs ?? [];
  return [
    ['SDP', !!sdp],
    ...(content.media === undefined
      ? []
      : [[`m=${content.media}`, media?.kind === content.media] as [string, boolean]]),
    ...(content.codecs ?? []).map((wanted): [string, boolean] => [
      `the codec ${wanted}`,
      codecs.some((codec) => isCodec(codec, wanted)),
    ]),
    ...(content.lines ?? []).map((line): [string, boolean] => [
      describePattern(line),
      lines.some(({ text }) => fits(text, line, Object.is)),
    ]),
  ];
}

export function toHaveSdp(
  this: MatcherContext,
  received: unknown,
  content: SdpContent = {},
  options: Cited = {},
): MatcherResult {
  const message = messageOf('toHaveSdp', received);
  assertContent(content);
  const { sdp } = message;
  const there = (items: [string, boolean][]): string[] => items.filter(([, isThere]) => isThere).map(([item]) => item);
  const closest = [undefined, ...(sdp?.media ?? [])]
    .map((media) => inventory(sdp, media, content))
    .reduce((best, items) => (there(items).length > there(best).length ? items : best));
  const expected = closest.map(([item]) => item);
  const missing = closest.filter(([, isThere]) => !isThere).map(([item]) => item);
  const text = sdp
    ? printable(
        sdp.lines
          .map((line) => line.text)
          .join(' | ')
          .slice(0, 600),
      )
    : 'no SDP';
  const fault = missing.length > 0 ? { expected: expected.join(', '), received: text } : undefined;
  const result = concludeOne(
    this,
    traceOf(message),
    { check: 'toHaveSdp', requirement: options.requirement ?? hasSdp, entry: message.entry?.index, fault },
    {
      broken: `${message.label} lacks ${missing.join(', ')}`,
      met: `${message.label} was expected not to have ${expected.join(', ')}, but it has ${text}`,
    },
  );
  return withDiff(this, result, expected, there(closest));
}
