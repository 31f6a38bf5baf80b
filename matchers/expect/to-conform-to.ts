import { type CheckOptions, type CheckTarget, judge } from '../check.ts';
import { conclude, describeValue, isMessageInput, type MatcherContext, type MatcherResult } from './outcome.ts';

export function toConformTo(
  this: MatcherContext,
  received: unknown,
  target: CheckTarget,
  options?: CheckOptions,
): MatcherResult {
  if (!isMessageInput(received)) {
    throw new TypeError(`toConformTo needs a SIP message, its text or its bytes, but got ${describeValue(received)}`);
  }
  const { judgement, failures, message, trace } = judge(received, target, options);
  const subject = message?.label ?? 'The input';
  const count = judgement.passed.length + judgement.findings.length;
  const rules = `${count} ${count === 1 ? 'rule' : 'rules'}`;
  const broken = judgement.findings.filter(({ outcome }) => outcome === 'broken').length;
  return conclude(
    this,
    { trace, judgement, failures },
    {
      broken: `${subject} does not conform to ${judgement.check}: ${broken} of ${rules} broken`,
      met: `${subject} was expected not to conform to ${judgement.check}, but it fails none of ${rules}`,
    },
  );
}
