import type { TestContext } from 'vitest';
import { annotateTest } from './annotations.ts';
import { type ProfileBody, type ProfileDefinition, timeoutOf, variantsOf } from './definition.ts';
import { inconclusive, type Outcome } from './outcome.ts';
import { pack } from './report/record.ts';
import { Mask } from './report/secrets.ts';
import { type ProfileResult, recordOf, resultOf } from './result.ts';
import { runProfile } from './run-profile.ts';
import { pointingAtSpec } from './stack.ts';
import { tagsOf } from './tags.ts';
import { fileTest, providedSettings } from './vitest-fixtures.ts';

declare module 'vitest' {
  interface TaskMeta {
    ims?: ProfileResult;
    /** The test's trace, packed for the report. */
    imsRecord?: string | undefined;
    /** What the postamble could not put right on a device. */
    imsLeftover?: string | undefined;
  }
}

/** `expect.soft` fails the test without throwing, so the run itself cannot see it. */
function withSoftFailures(outcome: Outcome, { result }: TestContext['task']): Outcome {
  const [first] = result?.state === 'fail' ? (result.errors ?? []) : [];
  const trace = outcome.session?.trace;
  if (!first || !trace || outcome.error) return outcome;
  const failures = trace.judgements.flatMap(({ findings }) => findings).filter((found) => trace.fails(found));
  return { ...outcome, verdict: 'fail', reason: first.message.split('\n')[0], failures };
}

/** Declares a profile: one test for each authentication and transport that it names. */
export function profile(definition: ProfileDefinition, body: ProfileBody): void {
  const declared = new Error();
  for (const variant of variantsOf(definition, providedSettings().transport)) {
    const options = { timeout: timeoutOf(definition), tags: tagsOf(variant) };
    fileTest(`${variant.id} ${definition.title}`, options, async ({ imsFile, task, signal, skip, annotate }) => {
      const ran =
        'error' in imsFile ? inconclusive(imsFile.error) : await runProfile(imsFile.stage, variant, body, signal);
      const outcome = withSoftFailures(ran, task);
      const settings = 'stage' in imsFile ? imsFile.stage.settings : providedSettings();
      const mask = new Mask(settings.subscriber);
      const result = mask.data(resultOf(variant, outcome, settings));
      const record = recordOf(outcome);
      task.meta.ims = result;
      task.meta.imsRecord = record && settings.report ? pack(record, mask) : undefined;
      if ('stage' in imsFile) task.meta.imsLeftover = imsFile.stage.takeLeftover();
      if (outcome.verdict === 'not-applicable') skip(`not-applicable: ${outcome.reason}`);
      await annotateTest({ task, annotate }, result, record, mask);
      for (const error of [outcome.error, ...(task.result?.errors ?? [])]) mask.error(error);
      if (outcome.error) throw pointingAtSpec(outcome.error, declared);
    });
  }
}
