import type { TestContext } from 'vitest';
import type { Finding } from '../matchers/trace/finding.ts';
import { drawLadderSvg } from './report/ladder-svg.ts';
import type { TestRecord } from './report/record.ts';
import type { Mask } from './report/secrets.ts';
import type { ProfileResult } from './result.ts';

function cite({ rule, tags, message }: Finding): string {
  return `${rule}${tags.length > 0 ? ` [${tags.join(', ')}]` : ''}: ${message}`;
}

/** Gives Vitest a test's warnings, its waived failures and its ladder. */
export async function annotateTest(
  { task, annotate }: Pick<TestContext, 'task' | 'annotate'>,
  result: ProfileResult,
  record: TestRecord | undefined,
  mask: Mask,
): Promise<void> {
  // On GitHub each annotation becomes a notice without its picture, and those of passes would crowd out the failures.
  const wantsLadder = !!record?.trace.entries.length && !(process.env.GITHUB_ACTIONS && result.verdict === 'pass');
  const ladder = wantsLadder && mask.text(drawLadderSvg(record.trace.entries, record.faults).markup);
  // Vitest refuses an annotation once the test has a result, as it has after a soft failure.
  const { result: soFar } = task;
  const state = soFar?.state;
  if (soFar) soFar.state = 'run';
  const pending = [
    ...result.waived.map((found) => annotate(`Waived (${found.waiver}): ${cite(found)}`, 'warning')),
    ...result.warnings.map((found) => annotate(cite(found), 'warning')),
    ...(ladder ? [annotate('Ladder', { contentType: 'image/svg+xml', body: ladder, bodyEncoding: 'utf-8' })] : []),
  ];
  if (soFar && state) soFar.state = state;
  await Promise.all(pending);
}
