import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { deviceNetwork, isFree } from '../harness/ports.ts';
import { cleanEnv, folderWith, projectWith, root } from '../harness/project.ts';

/** Empty once the process has gone. */
function proc(path) {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

function threadsOf(pid) {
  try {
    return readdirSync(`/proc/${pid}/task`).map((thread) => `${pid}/task/${thread}`);
  } catch {
    return [];
  }
}

function descendants(pid) {
  const children = threadsOf(pid).flatMap((thread) => proc(`${thread}/children`).split(' ').filter(Boolean));
  return children.flatMap((child) => [child, ...descendants(child)]);
}

/** A process is shown as a zombie before its last thread has ended and let go of its sockets. */
const isAlive = (pid) => threadsOf(pid).some((thread) => /^State:\s+[^Z\s]/m.test(proc(`${thread}/status`)));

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
  const vitest = spawn(process.execPath, args, { cwd, env: cleanEnv({ TMPDIR: tmp }) });
  onTestFinished(() => vitest.kill('SIGKILL'));
  let output = '';
  for (const stream of [vitest.stdout, vitest.stderr]) stream.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 60_000 }).toContain('is registered');

  const started = descendants(vitest.pid);
  const folders = () => readdirSync(tmp).filter((name) => name.startsWith('vitest-ims'));
  expect(started.map((pid) => proc(`${pid}/comm`).trim())).toContain('baresip');
  expect([folders().length, await isFree(network.port)]).toEqual([1, false]);

  vitest.kill(signal);
  expect((await once(vitest, 'exit'))[0]).toBe(code);
  await expect.poll(() => started.filter(isAlive), { timeout: 10_000 }).toEqual([]);
  expect([folders(), await isFree(network.port)]).toEqual([[], true]);
});
