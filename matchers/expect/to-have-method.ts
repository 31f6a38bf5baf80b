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

const hasMethod = requirement({
  id: 'expected-method',
  tags: [],
  level: 'must',
  summary: 'The request has the method that the spec states.',
});

export function toHaveMethod(
  this: MatcherContext,
  received: unknown,
  method: string,
  options: Cited = {},
): MatcherResult {
  const message = messageOf('toHaveMethod', received);
  if (typeof method !== 'string' || method === '')
    throw new TypeError("toHaveMethod needs a method, such as 'INVITE'.");
  // RFC 3261 §7.1: methods are case-sensitive.
  const fault = message.method === method ? undefined : { expected: method, received: message.label };
  const result = concludeOne(
    this,
    traceOf(message),
    { check: 'toHaveMethod', requirement: options.requirement ?? hasMethod, entry: message.entry?.index, fault },
    {
      broken: `The method is wrong: expected ${method}, received ${message.label}`,
      met: `The method was expected not to be ${method}`,
    },
  );
  return withDiff(this, result, method, message.label);
}
