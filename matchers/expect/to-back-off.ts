import { requirement } from '../trace/finding.ts';
import { seconds } from '../trace/window.ts';
import { type Cited, concludeOne, type MatcherContext, type MatcherResult, windowOf } from './outcome.ts';

export interface BackOffOptions extends Cited {
  /** The first gap, in seconds. Each later one doubles. */
  readonly t1: number;
  /** The longest gap. Without it the gaps double for ever, as under Timer A. */
  readonly t2?: number | undefined;
}

const backsOff = requirement({
  id: 'retransmission-intervals',
  tags: [],
  level: 'should',
  summary: 'The gaps between retransmissions start at the declared T1 and double, up to T2 where it applies.',
});

/** A gap may be off by this share of its length, and always by half of T1. */
const TOLERANCE = 0.1;

/** The gaps that fit into `span`. One that ends too close to its end to be sure of is left out. */
function dueGaps(t1: number, t2: number, span: number): number[] {
  const gaps: number[] = [];
  for (let gap = t1, time = t1; time <= span - t1 / 2; gap = Math.min(gap * 2, t2), time += gap) gaps.push(gap);
  return gaps;
}

export function toBackOff(this: MatcherContext, received: unknown, options: BackOffOptions): MatcherResult {
  const { trace, start, end, messages, original } = windowOf('toBackOff', received);
  if (!original) throw new TypeError('toBackOff needs retransmissions: pass the UE’s message to core.listen().');
  const { t1, t2 = Number.POSITIVE_INFINITY } = options ?? {};
  if (!(t1 > 0 && t2 >= t1)) throw new TypeError('toBackOff needs `t1` above 0, and `t2` no less than it.');

  const times = [start, ...messages.map(({ time }) => time ?? start)];
  const gaps = times.slice(1).map((time, i) => time - (times[i] as number));
  const due = dueGaps(t1, t2, end - start);
  // A retransmission that never came counts as one at the window's end, and as a miss.
  const misses = due.map((gap, i) =>
    i < gaps.length
      ? Math.abs((gaps[i] as number) - gap) - Math.max(gap * TOLERANCE, t1 / 2)
      : Math.max(end - (times.at(-1) as number) - gap, t1 / 2),
  );
  const missedBy = Math.max(0, ...misses);
  const list = (values: number[]): string =>
    values.length > 0 ? `gaps of ${values.slice(0, 16).map(seconds).join(', ')}` : 'none';
  const fault = missedBy > 0 ? { expected: list(due), received: list(gaps) } : undefined;
  return concludeOne(
    this,
    trace,
    { check: 'toBackOff', requirement: options.requirement ?? backsOff, entry: original.entry?.index, fault, missedBy },
    {
      broken: `${original.label} is retransmitted at the wrong times`,
      met: `${original.label} was expected not to back off, but it had ${list(gaps)}`,
    },
  );
}
