import * as v from 'valibot';
import { clockKinds } from '../fixtures/clock/clock.ts';
import { type DeclarationInput, digestAlgorithms } from '../fixtures/ue/declaration.ts';
import { mustBe, oneOf, record } from '../fixtures/validate.ts';
import { transports } from '../matchers/trace/packet.ts';
import { features } from '../matchers/trace/setting.ts';

const positive = mustBe('a number of seconds above 0');
const duration = v.pipe(v.number(positive), v.finite(positive), v.gtValue(0, positive));

export function someOf<const Options extends v.PicklistOptions>(
  options: Options,
  least = 1,
): v.GenericSchema<readonly Options[number][]> {
  const list = `a list of ${least > 0 ? 'one or more of' : 'any of'}: ${options.join(', ')}`;
  return v.pipe(
    v.array(oneOf(options), mustBe(list)),
    v.minLength(least, `is empty, but must be ${list}`),
    v.readonly(),
  );
}

const timers = v.lazy((value) =>
  typeof value === 'object' ? record({ t1: duration, t2: duration, t4: duration }) : oneOf(['radio', 'rfc3261']),
);

export const declarationSchema: v.GenericSchema<DeclarationInput> = record({
  standard: v.optional(oneOf(['ims', 'sip'])),
  auth: v.optional(someOf(['aka', 'digest'])),
  digestAlgorithms: v.optional(someOf(digestAlgorithms)),
  transports: v.optional(someOf(transports)),
  timers: v.optional(timers),
  features: v.optional(someOf(features, 0)),
  families: v.optional(someOf([4, 6])),
  clock: v.optional(oneOf(clockKinds)),
  patience: v.optional(duration),
  device: v.optional(v.boolean(mustBe('true or false'))),
});
