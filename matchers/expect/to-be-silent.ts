import { requirement } from '../trace/finding.ts';
import { seconds } from '../trace/window.ts';
import { type Cited, concludeOne, type MatcherContext, type MatcherResult, windowOf } from './outcome.ts';

const staysSilent = requirement({
  id: 'expected-silence',
  tags: [],
  level: 'must',
  summary: 'The UE stays silent where the spec expects it to.',
});

export function toBeSilent(this: MatcherContext, received: unknown, options: Cited = {}): MatcherResult {
  const { trace, subject, start, end, messages } = windowOf('toBeSilent', received);
  const expected = `no ${subject} from ${seconds(start)} to ${seconds(end)}`;
  const [first] = messages;
  const more = messages.length > 1 ? `, and ${messages.length - 1} more` : '';
  const fault = first && { expected, received: `${first.label} at ${seconds(first.time ?? 0)}${more}` };
  // Only a retransmission may have been due before the window began, and been held up into it.
  const isRepeat = messages.every((message) => message.entry?.original);
  const missedBy = isRepeat ? (messages.at(-1)?.time ?? start) - start : undefined;
  return concludeOne(
    this,
    trace,
    {
      check: 'toBeSilent',
      requirement: options.requirement ?? staysSilent,
      entry: first?.entry?.index,
      fault,
      missedBy,
    },
    {
      broken: `The UE sent ${first?.label} where it had to be silent`,
      met: `The UE was expected not to be silent, but there was ${expected}`,
    },
  );
}
