import { join } from 'node:path';
import { expect, test } from 'vitest';
import { settle } from '../../plugin/settings.ts';
import { workersFor } from '../../plugin/workers.ts';
import { projectWith, root, runVitest } from '../harness/project.ts';

function workers(options, maxWorkers) {
  const config = { maxWorkers, sequence: { groupOrder: 2 } };
  return workersFor(settle(options, '.', {}), { config, vitest: { config, projects: [{ config }] } });
}

test('only the real clock and a list of devices change the number of workers, and never the user’s', () => {
  expect(workers({ ue: 'twinkle' }).maxWorkers).toBeGreaterThanOrEqual(8);
  expect(workers({ ue: ['manual', 'manual', 'manual'] })).toEqual({ maxWorkers: 3, sequence: { groupOrder: 3 } });
  expect([workers({}), workers({ ue: 'baresip' }), workers({ ue: 'twinkle' }, 2)]).toEqual([{}, {}, {}]);
});

test('on the real clock the suites run side by side, in one run with the user’s tests', async () => {
  // No UE starts until three workers have loaded the driver.
  const driver = `
    import { mkdirSync, readdirSync } from 'node:fs';
    import { setTimeout } from 'node:timers/promises';
    import { referenceUe } from ${JSON.stringify(join(root, 'fixtures/ue/reference/index.ts'))};
    mkdirSync('workers/' + process.env.VITEST_POOL_ID, { recursive: true });
    for (let turn = 0; readdirSync('workers').length < 3; turn++) {
      if (turn > 300) throw new Error('The other workers did not come.');
      await setTimeout(100);
    }
    export default referenceUe();`;
  const project = projectWith(
    { 'ue.ts': driver, 'own.test.ts': `import { test } from 'vitest'; test('own', () => {});` },
    { options: { ue: './ue.ts', declaration: { clock: 'real' } } },
  );
  const { code, output } = await runVitest(project, ['own.test', 'UE-SE-B-5.', 'UE-SE-B-3.', 'UE-SE-B-4.']);
  expect(code, output).toBe(0);
  expect(output).toMatch(/Test Files +4 passed/);
});
