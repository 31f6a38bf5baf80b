import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { folderWith, root, run } from '../../harness/project.ts';

/** Runs the command line in a project with these files, and with only its `bin` on the PATH. */
async function cli(args, files = {}) {
  const cwd = folderWith({ 'package.json': readFileSync(join(root, 'package.json')), ...files });
  const outfile = join(cwd, 'main.js');
  await build({
    entryPoints: [join(root, 'plugin/cli/main.ts')],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
  });
  const env = { PATH: join(cwd, 'bin'), DOCKER_HOST: `unix://${join(cwd, 'none.sock')}` };
  return run(process.execPath, [outfile, ...args], { cwd, env });
}

const installed = (name, version) => ({ [`node_modules/${name}/package.json`]: JSON.stringify({ version }) });

test.each([
  [['--help'], 0, 'stdout', /Commands:[\s\S]*doctor +Says/],
  [['--version'], 0, 'stdout', /^\d+\.\d+\.\d+\n$/],
  [['doctor', '--help'], 0, 'stdout', /^Usage: vitest-ims doctor/],
  [[], 2, 'stderr', /Name a command[\s\S]*doctor/],
  [['docter'], 2, 'stderr', /no command "docter"[\s\S]*doctor/],
  [['toString'], 2, 'stderr', /no command "toString"/],
  [['--nope'], 2, 'stderr', /Unknown option '--nope'[\s\S]*Commands:/],
  [['doctor', '--nope'], 2, 'stderr', /Unknown option '--nope'[\s\S]*Usage: vitest-ims doctor/],
])('%j exits with %i', async (args, code, stream, text) => {
  expect(await cli(args)).toMatchObject({ code, [stream]: expect.stringMatching(text) });
});

test('doctor says what is there, and how to get the rest', async () => {
  const { code, stdout } = await cli(['doctor'], { ...installed('vitest', '4.10.0'), ...installed('jssip', '3.13.1') });
  expect(code).toBe(0);
  expect(stdout).toMatch(/✓ Vitest +4\.10\.0/);
  expect(stdout).toMatch(/✓ jssip +3\.13\.1/);
  expect(stdout).toMatch(/- linphone +missing.*\n.*apt-get install linphone-cli/);
  expect(stdout).toMatch(/- sip\.js +missing.*\n.*npm install --save-dev sip\.js/);
  expect(stdout).toMatch(/- container runtime +missing.*\n.*apt-get install podman/);
  expect(stdout).toMatch(/- terminal +missing: needed for IMS_UE=manual/);
});

test('doctor fails on a Vitest that is too old', async () => {
  const { code, stdout } = await cli(['doctor'], installed('vitest', '3.2.4'));
  expect(code).toBe(1);
  expect(stdout).toMatch(/✗ Vitest.*\n.*This project has 3\.2\.4[\s\S]*No test can run without: Vitest/);
});
