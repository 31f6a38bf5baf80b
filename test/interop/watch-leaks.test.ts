import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith } from '../harness/project.ts';
import { watching } from '../harness/watching.ts';

const WARM_UP = 10;
const MB = 2 ** 20;

test('a hundred reruns leak no descriptor, thread, process, listener or memory', async () => {
  const driver = `import { referenceUe } from 'vitest-ims'; export default referenceUe();`;
  const project = projectWith({ 'ue.ts': driver }, { options: { ue: './ue.ts' } });
  const watch = watching(project, ['UE-SE-B-5.']);
  await watch.run();
  const measureAfter = async (reruns) => {
    for (let count = 0; count < reruns; count++) {
      appendFileSync(join(project, 'ue.ts'), '\n');
      const verdicts = (await watch.run())['UE-SE-B-5.spec.ts'].map(({ verdict }) => verdict);
      expect(verdicts).toEqual(['pass', 'pass']);
    }
    return watch.measure();
  };
  const before = await measureAfter(WARM_UP);
  const after = await measureAfter(100 - WARM_UP);
  expect(after.counts).toEqual(before.counts);
  expect(after.heap - before.heap).toBeLessThan(3 * MB);
  // The suites' workers are threads of that process, and one that stayed would take tens of megabytes.
  expect(after.rss - before.rss).toBeLessThan(100 * MB);
});
