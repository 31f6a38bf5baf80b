import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deviceNetwork, isFree } from '../harness/ports.ts';
import { folderWith, projectWith, root } from '../harness/project.ts';
import { descendants, isAlive, proc, startUntil } from './processes.ts';

const spec = `
  import { profile } from 'vitest-ims';
  profile({ id: 'LONG', title: 'waits' }, async ({ core, ue }) => {
    await core.preamble.register(ue);
    console.log('is registered');
    await core.wait(3000);
  });`;

test.each([
  ['SIGINT', 'threads', 130],
  ['SIGINT', 'forks', 130],
  ['SIGHUP', 'forks', 129],
])('%s to Vitest alone, with %s, leaves no process, port or folder', async (signal, pool, code) => {
  const [network, tmp] = [await deviceNetwork(), folderWith()];
  const cwd = projectWith(
    { 'long.spec.ts': spec },
    { options: { ue: 'baresip', suites: false, network }, test: { pool } },
  );
  const args = [join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--reporter=default'];
  const { child: vitest, exited } = await startUntil('is registered', [process.execPath, ...args], {
    cwd,
    env: { TMPDIR: tmp },
  });

  const started = descendants(vitest.pid);
  const folders = () => readdirSync(tmp).filter((name) => name.startsWith('vitest-ims'));
  expect(started.map((pid) => proc(`${pid}/comm`).trim())).toContain('baresip');
  expect([folders().length, await isFree(network.port)]).toEqual([1, false]);

  vitest.kill(signal);
  expect(await exited).toBe(code);
  await expect.poll(() => started.filter(isAlive), { timeout: 10_000 }).toEqual([]);
  expect([folders(), await isFree(network.port)]).toEqual([[], true]);
});
