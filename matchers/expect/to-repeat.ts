import { requirement } from '../trace/finding.ts';
import { seconds } from '../trace/window.ts';
import { type Cited, concludeOne, type MatcherContext, type MatcherResult, windowOf } from './outcome.ts';

const repeats = requirement({
  id: 'expected-retransmission',
  tags: [],
  level: 'must',
  summary: 'The UE retransmits a message that goes unanswered.',
});

export function toRepeatAtLeast(
  this: MatcherContext,
  received: unknown,
  times: number,
  options: Cited = {},
): MatcherResult {
  const { trace, subject, start, end, messages, original } = windowOf('toRepeatAtLeast', received);
  if (!Number.isInteger(times) || times < 1)
    throw new TypeError(`toRepeatAtLeast needs a count of 1 or more, but got ${times}.`);
  const expected = `${times} or more in ${seconds(end - start)}`;
  const fault = messages.length < times ? { expected, received: String(messages.length) } : undefined;
  return concludeOne(
    this,
    trace,
    {
      check: 'toRepeatAtLeast',
      requirement: options.requirement ?? repeats,
      entry: original?.entry?.index,
      fault,
      missedBy: (end - start) / 2,
    },
    {
      broken: `Too few of: ${subject}`,
      met: `Expected fewer than ${times} of: ${subject}. There were ${messages.length}`,
    },
  );
}
