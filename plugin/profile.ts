import type { TestContext } from 'vitest';
import { type ProfileBody, type ProfileDefinition, timeoutOf, variantsOf } from './definition.ts';
import { inconclusive, type Outcome } from './outcome.ts';
import { resultOf } from './result.ts';
import { runProfile } from './run-profile.ts';
import { pointingAtSpec } from './stack.ts';
import { tagsOf } from './tags.ts';
import { fileTest, providedSettings } from './vitest-fixtures.ts';

declare module 'vitest' {
  interface TaskMeta {
    /** What the postamble could not put right on a device. */
    imsLeftover?: string | undefined;
  }
}

/** `expect.soft` fails the test without throwing, so the run itself cannot see it. */
function withSoftFailures(outcome: Outcome, { result }: TestContext['task']): Outcome {
  const [first] = result?.state === 'fail' ? (result.errors ?? []) : [];
  const trace = outcome.session?.trace;
  if (!first || !trace || outcome.verdict !== 'pass') return outcome;
  const failures = trace.judgements.flatMap(({ findings }) => findings).filter((found) => trace.fails(found));
  return { ...outcome, verdict: 'fail', reason: first.message.split('\n')[0], failures };
}

/** Declares a profile: one test for each authentication and transport that it names. */
export function profile(definition: ProfileDefinition, body: ProfileBody): void {
  for (const variant of variantsOf(definition, providedSettings().transport)) {
    const options = { timeout: timeoutOf(definition), tags: tagsOf(variant) };
    fileTest(`${variant.id} ${definition.title}`, options, async ({ imsFile, task, signal, skip, annotate }) => {
      const ran =
        'error' in imsFile ? inconclusive(imsFile.error) : await runProfile(imsFile.stage, variant, body, signal);
      const outcome = withSoftFailures(ran, task);
      task.meta.ims = resultOf(variant, outcome);
      if ('stage' in imsFile) task.meta.imsLeftover = imsFile.stage.takeLeftover();
      if (outcome.verdict === 'not-applicable') skip(`not-applicable: ${outcome.reason}`);
      // Vitest refuses an annotation once the test has a result, as it has after a soft failure.
      if (task.result?.state === 'run') {
        for (const { rule, message } of outcome.warnings) await annotate(`${rule}: ${message}`, 'warning');
      }
      if (outcome.error) throw pointingAtSpec(outcome.error);
    });
  }
}
