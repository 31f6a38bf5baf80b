import { expect, test } from 'vitest';
import { projectWith, runVitest } from '../harness/project.ts';

test('baresip passes what a plain SIP UE with digest can run, and the rest is skipped with a reason', async () => {
  const { code, output, tests } = await runVitest(projectWith({}, { options: {} }), [], { IMS_UE: 'baresip' });
  expect(code, output).toBe(0);
  const results = tests.map(({ ims }) => ims);
  const passed = results.filter(({ verdict }) => verdict === 'pass');
  expect(passed.map(({ id }) => id).sort()).toEqual(['UE-SE-B-5-DIP', 'UE-SR-B-10-DIP', 'UE-TM-B-3-DIP']);
  for (const { run } of passed) expect(run.clock).toBe('scaled');
  for (const { verdict, reason } of results) if (verdict !== 'pass') expect(output).toContain(reason);
});
