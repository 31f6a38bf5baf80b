import { isMessage, type Message } from '../sip/message.ts';
import { parse } from '../sip/parse.ts';
import { type Assessment, assess } from '../trace/assess.ts';
import { explain } from '../trace/explain.ts';
import type { Finding, Judgement, Requirement } from '../trace/finding.ts';
import { Trace } from '../trace/trace.ts';
import { isWindow, type Window } from '../trace/window.ts';

/** The part of `this` in a matcher that Vitest and Jest share. */
export interface MatcherContext {
  readonly isNot?: boolean | undefined;
  readonly utils?: { diff?(expected: unknown, actual: unknown): string | null | undefined };
}

export interface MatcherResult {
  pass: boolean;
  message: () => string;
  expected?: unknown;
  actual?: unknown;
}

export interface Cited {
  /** The requirement that the assertion stands for. Failures, reports and waivers name it. */
  readonly requirement?: Requirement | undefined;
}

export function describeValue(value: unknown): string {
  if (value instanceof Promise) return 'a promise. Is an `await` missing?';
  return value === null || value === undefined ? `${value}.` : `a value of type ${typeof value}.`;
}

export function isMessageInput(value: unknown): value is string | Uint8Array | Message {
  return typeof value === 'string' || ArrayBuffer.isView(value) || isMessage(value);
}

/** A wrong argument throws, so that `.not` cannot hide it. */
export function messageOf(matcher: string, value: unknown): Message {
  if (!isMessageInput(value))
    throw new TypeError(`${matcher} needs a SIP message, its text or its bytes, but got ${describeValue(value)}`);
  return isMessage(value) ? value : parse(value);
}

export function windowOf(matcher: string, value: unknown): Window {
  if (!isWindow(value))
    throw new TypeError(`${matcher} needs what core.listen() returns, but got ${describeValue(value)}`);
  return value;
}

export function traceOf(message: Message): Trace {
  return message.entry?.trace ?? new Trace();
}

export interface Wording {
  /** The headline when the requirement is broken. */
  readonly broken: string;
  /** The message under `.not`, when it is met. */
  readonly met: string;
}

interface Conclusion {
  readonly trace: Trace;
  readonly judgement: Judgement;
  /** The findings that fail the assertion. */
  readonly failures: readonly Finding[];
}

/** Records a judgement for the report, and words it for the test runner. */
export function conclude(
  context: MatcherContext,
  { trace, judgement, failures }: Conclusion,
  wording: Wording,
): MatcherResult {
  // Under `.not` a broken rule is what the spec wants, and says nothing against the UE.
  if (!context.isNot) trace.judgements.push(judgement);
  const pass = failures.length === 0;
  return { pass, message: () => (pass ? wording.met : explain(wording.broken, judgement, failures, trace)) };
}

/** `conclude` for a matcher that stands for one requirement. */
export function concludeOne(
  context: MatcherContext,
  trace: Trace,
  assessment: Assessment,
  wording: Wording,
): MatcherResult {
  const judgement = assess(trace, assessment);
  return conclude(
    context,
    { trace, judgement, failures: judgement.findings.filter((found) => trace.fails(found)) },
    wording,
  );
}

/** Vitest draws a diff from `expected` and `actual`. Jest, which has `dontThrow`, shows only the message. */
export function withDiff(
  context: MatcherContext,
  result: MatcherResult,
  expected: unknown,
  actual: unknown,
): MatcherResult {
  if (result.pass) return result;
  const diff = (): string => ('dontThrow' in context ? (context.utils?.diff?.(expected, actual) ?? '') : '');
  return { pass: false, expected, actual, message: () => `${result.message()}\n\n${diff()}`.trimEnd() };
}
