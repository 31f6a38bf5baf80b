import { toArriveAt, toArriveNoSoonerThan, toArriveWithin } from './to-arrive.ts';
import { toBackOff } from './to-back-off.ts';
import { toBeSilent } from './to-be-silent.ts';
import { toConformTo } from './to-conform-to.ts';
import { toFollowFlow } from './to-follow-flow.ts';
import { toHaveHeader } from './to-have-header.ts';
import { toHaveMethod } from './to-have-method.ts';
import { toHaveSdp } from './to-have-sdp.ts';
import { toHaveStatus } from './to-have-status.ts';
import { toRepeatAtLeast } from './to-repeat.ts';

/** For `expect.extend`, in Vitest or in Jest. */
export const matchers = {
  /** The message breaks no MUST of a generic check, or of the given rules. */
  toConformTo,
  /** The message is a request with this method. */
  toHaveMethod,
  /** The message is a response with this status, with one of a list, or of a class such as `4xx`. */
  toHaveStatus,
  /** The message has this header, and if one is given, this value in it. */
  toHaveHeader,
  /** The message carries SDP, and if given, with this content. */
  toHaveSdp,
  /** The messages came in this order. */
  toFollowFlow,
  /** The message came this many seconds after another, give or take `tolerance`. */
  toArriveAt,
  /** The message came at most this many seconds after another. */
  toArriveWithin,
  /** The message came at least this many seconds after another. */
  toArriveNoSoonerThan,
  /** Nothing came while the core listened. */
  toBeSilent,
  /** At least this many messages came while the core listened. */
  toRepeatAtLeast,
  /** Retransmissions came at T1, then at doubling gaps up to T2. */
  toBackOff,
};

/** The matchers as a spec calls them. `R` is what an assertion returns. */
export type SipMatchers<R = unknown> = {
  [Name in keyof typeof matchers]: (typeof matchers)[Name] extends (received: never, ...rest: infer Rest) => unknown
    ? (...rest: Rest) => R
    : never;
};
