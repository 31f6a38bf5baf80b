import type { Message } from '../sip/message.ts';
import { requirement } from '../trace/finding.ts';
import { Trace } from '../trace/trace.ts';
import { isWindow } from '../trace/window.ts';
import {
  type Cited,
  concludeOne,
  describeValue,
  type MatcherContext,
  type MatcherResult,
  messageOf,
  withDiff,
} from './outcome.ts';
import { isStatus, statusFits } from './to-have-status.ts';

/** A method, a status, a class such as `4xx`, or a status with its request's method, such as `200 BYE`. */
export type FlowStep = string | number;

export interface FlowOptions extends Cited {
  /** Whether the steps have to be all that there is. By default, other messages may come between them. */
  readonly exact?: boolean | undefined;
}

const followsFlow = requirement({
  id: 'expected-flow',
  tags: [],
  level: 'must',
  summary: 'The messages come in the order that the spec states.',
});

function messagesOf(received: unknown): readonly Message[] {
  if (Array.isArray(received)) return received.map((item) => messageOf('Each item for toFollowFlow', item));
  if (isWindow(received)) return received.messages;
  const entries = (received as Partial<Trace> | undefined)?.entries;
  if (!Array.isArray(entries))
    throw new TypeError(`toFollowFlow needs core.trace or a list of messages, but got ${describeValue(received)}`);
  return entries.flatMap(({ message, original }) => (message && !original ? [message] : []));
}

function readStep(step: FlowStep): (message: Message) => boolean {
  const [first = '', method, extra] = String(step).split(' ');
  const status = /^\d+$/.test(first) ? Number(first) : first;
  if (extra === undefined && isStatus(status)) {
    return (message) => statusFits(message.status, status) && (method === undefined || message.cseq?.method === method);
  }
  if (method === undefined && /^[A-Z][A-Z-]*$/.test(first)) return (message) => message.method === first;
  throw new TypeError(`A step of a flow is like 'INVITE', 180, '4xx' or '200 BYE', but got ${JSON.stringify(step)}.`);
}

export function toFollowFlow(
  this: MatcherContext,
  received: unknown,
  steps: readonly FlowStep[],
  options: FlowOptions = {},
): MatcherResult {
  const messages = messagesOf(received);
  if (!Array.isArray(steps) || (steps.length === 0 && !options.exact))
    throw new TypeError('toFollowFlow needs a list of one or more steps.');
  const tests = steps.map(readStep);
  let done = 0;
  // A message that meets its step takes that step's wording, so that the diff shows only what differs.
  const actual = messages.map((message) => (tests[done]?.(message) ? String(steps[done++]) : message.label));
  const isMet = done === steps.length && (!options.exact || messages.length === steps.length);
  const fault = isMet
    ? undefined
    : { expected: steps.join(', ') || 'nothing', received: actual.slice(0, 60).join(', ') || 'nothing' };
  const result = concludeOne(
    this,
    messages[0]?.entry?.trace ?? new Trace(),
    { check: 'toFollowFlow', requirement: options.requirement ?? followsFlow, fault },
    {
      broken:
        done < steps.length ? `The flow lacks step ${done + 1}, ${steps[done]}` : 'The flow has more than its steps',
      met: `The flow was expected not to be ${steps.join(', ')}`,
    },
  );
  return withDiff(this, result, steps.map(String), actual);
}
