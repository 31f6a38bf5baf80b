import type { TestContext } from 'vitest';
import { drawLadderSvg } from './report/ladder-svg.ts';
import type { TestRecord } from './report/record.ts';
import type { Mask } from './report/secrets.ts';
import type { ProfileResult } from './result.ts';
import { warningsOf } from './summary.ts';

/** Gives Vitest a test's warnings, its waived failures and its ladder. */
export async function annotateTest(
  { task, annotate }: Pick<TestContext, 'task' | 'annotate'>,
  result: ProfileResult,
  record: TestRecord | undefined,
  mask: Mask,
): Promise<void> {
  const ladder = record?.trace.entries.length && mask.text(drawLadderSvg(record.trace.entries, record.faults).markup);
  // Vitest refuses an annotation once the test has a result, as it has after a soft failure.
  const { result: soFar } = task;
  const state = soFar?.state;
  if (soFar) soFar.state = 'run';
  const pending = [
    ...warningsOf(result).map((text) => annotate(text, 'warning')),
    ...(ladder ? [annotate('Ladder', { contentType: 'image/svg+xml', body: ladder, bodyEncoding: 'utf-8' })] : []),
  ];
  if (soFar && state) soFar.state = state;
  await Promise.all(pending);
}
