import { printable } from '../sip/bytes.ts';
import { headerKey } from '../sip/header-names.ts';
import type { Message } from '../sip/message.ts';
import { requirement } from '../trace/finding.ts';
import { sameValues } from './header-values.ts';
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

const hasHeader = requirement({
  id: 'expected-header',
  tags: [],
  level: 'must',
  summary: 'The message has the header that the spec states.',
});

/** One of the values fits, or all of them together do. */
function holds(message: Message, key: string, pattern: Pattern): boolean {
  const values = message.values(key);
  const candidates = [values, ...values.map((value) => [value])];
  return candidates.some((list) => fits(list.join(', '), pattern, (_, expected) => sameValues(key, list, expected)));
}

export function toHaveHeader(
  this: MatcherContext,
  received: unknown,
  name: string,
  value?: Pattern,
  options: Cited = {},
): MatcherResult {
  const message = messageOf('toHaveHeader', received);
  if (typeof name !== 'string' || !/^[\w!%'*+.`~-]+$/.test(name)) {
    throw new TypeError(`toHaveHeader needs a header's name, without a colon, but got ${JSON.stringify(name)}.`);
  }
  if (value !== undefined) assertPattern('toHaveHeader', value);
  const isMet = message.has(name) && (value === undefined || holds(message, headerKey(name), value));
  const expected = value === undefined ? `a ${name} header` : `${name}: ${describePattern(value)}`;
  const actual = message.has(name)
    ? printable(`${name}: ${message.values(name).join(', ')}`.slice(0, 600))
    : `no ${name} header`;
  const result = concludeOne(
    this,
    traceOf(message),
    {
      check: 'toHaveHeader',
      requirement: options.requirement ?? hasHeader,
      entry: message.entry?.index,
      fault: isMet ? undefined : { expected, received: actual },
    },
    {
      broken: `${message.label} lacks ${expected}`,
      met: `${message.label} was expected not to have ${expected}, but it has ${actual}`,
    },
  );
  return withDiff(this, result, expected, actual);
}
