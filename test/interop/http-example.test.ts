import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ueAtUrl } from '../../fixtures/ue/drivers/http.ts';
import { projectWith, root, runVitest } from '../harness/project.ts';
import { runSpec } from '../harness/run.ts';
import { runSuite } from '../harness/suites.ts';

async function startExample() {
  const server = spawn(process.execPath, [join(root, 'examples/http/server.mjs'), '0']);
  onTestFinished(async () => void (server.kill() && (await once(server, 'close'))));
  return String(await once(server.stdout, 'data')).trim();
}

test('baresip behind the example server passes, hands over its log, and says what it cannot do', async () => {
  const driver = ueAtUrl(await startExample());
  const { verdict, error, session } = await runSuite('UE-SE-B-5-DIP', driver);
  expect(verdict, error?.message).toBe('pass');
  expect(session.log.join('\n')).toMatch(/call/i);

  const skipped = await runSpec(({ ue }) => ue.deregister(), { driver });
  expect(skipped).toMatchObject({ verdict: 'not-applicable', reason: expect.stringContaining('no POST /deregister') });
});

test('IMS_UE takes its URL, and files that could run side by side take turns', async () => {
  const args = ['UE-SE-B-5.spec', 'UE-SR-B-10.spec', '--maxWorkers=2'];
  const { code, output, tests } = await runVitest(projectWith({}, { options: {} }), args, {
    IMS_UE: await startExample(),
  });
  expect(code, output).toBe(0);
  const passed = tests.filter(({ ims }) => ims.verdict === 'pass').map(({ ims }) => ims.id);
  expect(passed.sort()).toEqual(['UE-SE-B-5-DIP', 'UE-SR-B-10-DIP']);
});
