import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import baresip from '../../examples/baresip/driver.ts';
import { containerUe } from '../../fixtures/ue/drivers/index.ts';
import { cleanEnv, projectWith, root } from '../harness/project.ts';
import { runSpec } from '../harness/run.ts';
import { runSuite } from '../harness/suites.ts';
import { startPodman } from './podman.ts';

let runtime;

beforeAll(async () => {
  runtime = await startPodman();
  for (const [name, value] of Object.entries(runtime.env)) vi.stubEnv(name, value);
}, 120_000);

afterEach(() => expect(runtime.containers()).toEqual([]));

afterAll(async () => {
  vi.unstubAllEnvs();
  await runtime?.stop();
}, 60_000);

const shell = (script, options) =>
  containerUe({
    image: 'localhost/baresip-ue',
    declaration: {},
    command: ['bash', '-c', script],
    ready: /up/,
    actions: {},
    ...options,
  });

test('the example image passes UE-SE-B-5-DIP', async () => {
  const { verdict, error } = await runSuite('UE-SE-B-5-DIP', baresip);
  expect(verdict, error?.message).toBe('pass');
});

test('a container that dies is inconclusive, with its last output', async () => {
  const spec = async ({ core, ue }) => {
    await core.preamble.register(ue);
    runtime.podman('kill', ...runtime.containers());
    await core.receive('INVITE');
  };
  const { reason, error } = await runSpec(spec, { driver: baresip });
  expect(reason).toBe('localhost/baresip-ue crashed: its container exited with code 137');
  expect(error.message).toContain('baresip is ready');
});

test('a container that is never ready is inconclusive', async () => {
  const early = await runSpec(() => {}, { driver: shell('echo no licence; exit 4') });
  expect(early.error.message).toMatch(/^inconclusive: .*exited with code 4.*no licence/s);
  const late = await runSpec(() => {}, { driver: shell('while :; do read -t 1 <> <(:); done', { readyTimeout: 0.2 }) });
  expect(late.reason).toContain('matched `ready`');
});

test('values reach an action as arguments, and an action that fails is inconclusive', async () => {
  const dial = ['bash', '-c', 'echo "<$1>"; exit 5', 'bash', '{uri}'];
  const driver = shell('echo up; while :; do read -t 1 <> <(:); done', { actions: { dial } });
  const { reason } = await runSpec(({ ue }) => ue.dial(`$(exit) 'a'; b`), { driver });
  expect(reason).toContain("`bash` exited with code 5: <$(exit) 'a'; b>");
});

test('no container outlives Ctrl-C', async () => {
  const cwd = projectWith({
    'ue.ts': readFileSync(join(root, 'examples/baresip/driver.ts'), 'utf8').replace('vitest-ims/drivers', 'vitest-ims'),
    'wait.spec.ts': `
      import { profile } from 'vitest-ims';
      profile({ id: 'wait', title: 'waits' }, async ({ core, ue }) => {
        await core.preamble.register(ue);
        console.log('registered');
        await new Promise(() => {});
      });`,
  });
  const env = cleanEnv({ ...runtime.env, IMS_UE: './ue.ts' });
  const vitest = spawn(process.execPath, [join(root, 'node_modules/vitest/vitest.mjs'), 'run'], {
    cwd,
    env,
    detached: true,
  });
  onTestFinished(() => void vitest.kill('SIGKILL'));
  let output = '';
  for (const stream of [vitest.stdout, vitest.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  await vi.waitFor(() => expect(output).toContain('registered\n'), 60_000);
  expect(runtime.containers()).toHaveLength(1);
  // A terminal signals the whole process group.
  process.kill(-vitest.pid, 'SIGINT');
  await once(vitest, 'exit');
  await vi.waitFor(() => expect(runtime.containers()).toEqual([]), { timeout: 8000, interval: 300 });
});
