import type { Message } from '../sip/message.ts';
import type { Trace } from './trace.ts';

// Rounding must not move a message that is exactly on a bound to the other side of it.
export const EPSILON = 1e-6;

/** What the UE sent, of some kind, during a stretch of time. Retransmissions count. */
export interface Window {
  readonly trace: Trace;
  /** What was listened for, such as `REGISTER`. */
  readonly subject: string;
  readonly start: number;
  readonly end: number;
  readonly messages: readonly Message[];
  /** The message whose retransmissions these are. */
  readonly original?: Message | undefined;
  /** The part that is more than `seconds` past the start. */
  after(seconds: number): Window;
  /** The part that is at most `seconds` past the start. */
  until(seconds: number): Window;
}

export function makeWindow(facts: Omit<Window, 'after' | 'until'>): Window {
  const isLater = (message: Message, seconds: number): boolean => (message.time ?? 0) > facts.start + seconds + EPSILON;
  return {
    ...facts,
    after: (seconds) =>
      makeWindow({
        ...facts,
        start: facts.start + seconds,
        messages: facts.messages.filter((m) => isLater(m, seconds)),
      }),
    until: (seconds) =>
      makeWindow({
        ...facts,
        end: facts.start + seconds,
        messages: facts.messages.filter((m) => !isLater(m, seconds)),
      }),
  };
}

export function isWindow(value: unknown): value is Window {
  return typeof value === 'object' && value !== null && 'subject' in value && 'messages' in value && 'trace' in value;
}

/** A duration for people to read, such as `31.5 s`. */
export function seconds(value: number): string {
  return `${Number(value.toFixed(3))} s`;
}
