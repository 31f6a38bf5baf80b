import type { Message } from '../sip/message.ts';
import { requirement } from '../trace/finding.ts';
import { EPSILON, seconds } from '../trace/window.ts';
import { type Cited, concludeOne, type MatcherContext, type MatcherResult, messageOf, traceOf } from './outcome.ts';

export interface ArrivalOptions extends Cited {
  /** The message from which time is counted. */
  readonly after: Message;
}

interface Span {
  readonly earliest: number;
  readonly latest: number;
  readonly text: string;
}

const arrivesOnTime = requirement({
  id: 'expected-timing',
  tags: [],
  level: 'must',
  summary: 'The message arrives at the time that the spec states.',
});

function timeOf(matcher: string, message: Message): number {
  if (message.time !== undefined) return message.time;
  throw new TypeError(
    `${matcher} needs messages with a time, from the core or a capture, but ${message.label} has none.`,
  );
}

/**
 * When the UE may first have heard `reference`. A response that the UE drew again, by repeating its request, had not
 * reached it. The core's own retransmissions prove nothing of the kind, so they do not count.
 */
function timesHeard(matcher: string, reference: Message, message: Message): number[] {
  const { entry } = reference;
  const between = entry && !reference.isRequest ? entry.trace.entries.slice(entry.index, message.entry?.index) : [];
  const drawn = between.filter(({ original }, i) => {
    const cause = between[i - 1];
    return original === entry && cause?.from === 'ue' && cause.original && cause.message?.callId === reference.callId;
  });
  return [timeOf(matcher, reference), ...drawn.flatMap(({ time }) => time ?? [])];
}

function arrive(
  context: MatcherContext,
  check: string,
  received: unknown,
  span: Span,
  options: ArrivalOptions,
): MatcherResult {
  if (!(span.earliest <= span.latest)) throw new TypeError(`${check} needs seconds as numbers, and no negative span.`);
  const message = messageOf(check, received);
  const reference = messageOf(`The option \`after\` of ${check}`, options?.after);
  const miss = (delay: number): number => Math.max(span.earliest - delay, delay - span.latest);
  const elapsed = timesHeard(check, reference, message)
    .map((heard) => timeOf(check, message) - heard)
    .reduce((best, delay) => (miss(delay) < miss(best) ? delay : best));
  const missedBy = miss(elapsed);
  const expected = `${span.text} after ${reference.label}`;
  const fault = missedBy > EPSILON ? { expected, received: `${seconds(elapsed)} after it` } : undefined;
  return concludeOne(
    context,
    traceOf(message),
    { check, requirement: options.requirement ?? arrivesOnTime, entry: message.entry?.index, fault, missedBy },
    {
      broken: `${message.label} came too ${elapsed < span.earliest ? 'early' : 'late'}`,
      met: `${message.label} was expected not to come ${expected}, but it came after ${seconds(elapsed)}`,
    },
  );
}

export function toArriveAt(
  this: MatcherContext,
  received: unknown,
  time: number,
  options: ArrivalOptions & { readonly tolerance: number },
): MatcherResult {
  const tolerance = options?.tolerance;
  if (typeof tolerance !== 'number') throw new TypeError('toArriveAt needs the option `tolerance`, in seconds.');
  const span = { earliest: time - tolerance, latest: time + tolerance, text: `${time} s ± ${seconds(tolerance)}` };
  return arrive(this, 'toArriveAt', received, span, options);
}

export function toArriveWithin(
  this: MatcherContext,
  received: unknown,
  time: number,
  options: ArrivalOptions,
): MatcherResult {
  return arrive(this, 'toArriveWithin', received, { earliest: 0, latest: time, text: `at most ${time} s` }, options);
}

export function toArriveNoSoonerThan(
  this: MatcherContext,
  received: unknown,
  time: number,
  options: ArrivalOptions,
): MatcherResult {
  const span = { earliest: time, latest: Number.POSITIVE_INFINITY, text: `at least ${time} s` };
  return arrive(this, 'toArriveNoSoonerThan', received, span, options);
}
