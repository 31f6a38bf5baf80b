import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ueAtUrl } from '../../fixtures/ue/drivers/http.ts';
import { root } from '../harness/project.ts';
import { runSpec } from '../harness/run.ts';
import { runSuite } from '../harness/suites.ts';

test('baresip behind the example server passes, hands over its log, and says what it cannot do', async () => {
  const server = spawn(process.execPath, [join(root, 'examples/http/server.mjs'), '0']);
  onTestFinished(async () => void (server.kill() && (await once(server, 'close'))));
  const driver = ueAtUrl(String(await once(server.stdout, 'data')).trim());

  const { verdict, error, session } = await runSuite('UE-SE-B-5-DIP', driver);
  expect(verdict, error?.message).toBe('pass');
  expect(session.log.join('\n')).toMatch(/call/i);

  const skipped = await runSpec(({ ue }) => ue.deregister(), { driver });
  expect(skipped).toMatchObject({ verdict: 'not-applicable', reason: expect.stringContaining('no POST /deregister') });
});
