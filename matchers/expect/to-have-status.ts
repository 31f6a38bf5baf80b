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

export type Status = number | `${1 | 2 | 3 | 4 | 5 | 6}xx`;

export const statusIsRight = requirement({
  id: 'expected-status',
  tags: [],
  level: 'must',
  summary: 'The UE answers with the status that the procedure calls for.',
});

export function isStatus(value: unknown): value is Status {
  return typeof value === 'number'
    ? /^[1-6]\d\d$/.test(String(value))
    : typeof value === 'string' && /^[1-6]xx$/.test(value);
}

export function statusFits(status: number | undefined, expected: Status): boolean {
  return status !== undefined && (status === expected || `${Math.floor(status / 100)}xx` === expected);
}

export function toHaveStatus(
  this: MatcherContext,
  received: unknown,
  status: Status | readonly Status[],
  options: Cited = {},
): MatcherResult {
  const message = messageOf('toHaveStatus', received);
  const accepted = [status].flat();
  if (accepted.length === 0 || !accepted.every(isStatus)) {
    throw new TypeError(
      `toHaveStatus needs a status such as 486, a class such as '4xx', or a list of them, but got ${JSON.stringify(status)}.`,
    );
  }
  const expected = accepted.join(' or ');
  const fault = accepted.some((one) => statusFits(message.status, one))
    ? undefined
    : { expected, received: message.label };
  const result = concludeOne(
    this,
    traceOf(message),
    { check: 'toHaveStatus', requirement: options.requirement ?? statusIsRight, entry: message.entry?.index, fault },
    {
      broken: `The status is wrong: expected ${expected}, received ${message.label}`,
      met: `The status was expected not to be ${expected}, but it is ${message.label}`,
    },
  );
  return withDiff(this, result, status, message.status ?? message.label);
}
