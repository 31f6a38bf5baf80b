// Runs real Vitest on a project in a temporary folder, with the plugin taken from this checkout.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** A folder with these files, which goes when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'ims-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** `options` are those of `ims()`, and `test` is Vitest's own configuration. */
export function projectWith(files, { options = { suites: false }, test = {} } = {}) {
  const folder = folderWith({
    'package.json': '{ "type": "module" }',
    'vitest.config.ts': `
      import { ims } from ${JSON.stringify(join(root, 'plugin/plugin.ts'))};
      export default {
        plugins: [ims(${JSON.stringify(options)})],
        cacheDir: '.cache',
        resolve: { alias: [{ find: /^vitest-ims$/, replacement: ${JSON.stringify(join(root, 'plugin/index.ts'))} }] },
        test: ${JSON.stringify(test)},
      };`,
    ...files,
  });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** The environment of a user's shell: nothing of this run's Vitest, or of its IMS variables. */
export function cleanEnv(env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(VITEST|IMS_|FORCE_COLOR|GITHUB_)/.test(name));
  return { ...Object.fromEntries(inherited), NO_COLOR: '1', ...env };
}

export function run(command, args, { cwd, env } = {}) {
  return new Promise((resolve) => {
    execFile(command, args, { cwd, env: cleanEnv(env), maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr, output: stdout + stderr }),
    );
  });
}

/** Adds `tests`: each one's title, status and `ims` result. */
export async function runVitest(cwd, args = [], env = {}) {
  const json = join(folderWith(), 'run.json');
  const cli = join(root, 'node_modules/vitest/vitest.mjs');
  const result = await run(
    process.execPath,
    [cli, 'run', '--reporter=default', '--reporter=json', `--outputFile.json=${json}`, ...args],
    { cwd, env },
  );
  const files = existsSync(json) ? JSON.parse(readFileSync(json, 'utf8')).testResults : [];
  const tests = files.flatMap(({ assertionResults }) =>
    assertionResults.map(({ title, status, meta }) => ({ title, status, ims: meta.ims, imsRecord: meta.imsRecord })),
  );
  return { ...result, tests };
}
