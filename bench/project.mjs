// Projects in temporary folders that have the built package installed, as a user's do.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const dist = process.env.IMS_DIST ?? join(root, 'dist');

/** The pool settings of the bundled suites. */
const test = "test: { pool: 'threads', isolate: false }";
export const configs = {
  ims: (options = {}) =>
    `import { ims } from 'vitest-ims/plugin';\nexport default { plugins: [ims(${JSON.stringify(options)})], ${test} };`,
  plain: `export default { ${test} };`,
};
export const emptySpec = "import { test } from 'vitest';\ntest('nothing', () => {});\n";

export function makeProject(config, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'ims-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  cpSync(dist, join(folder, 'node_modules/vitest-ims/dist'), { recursive: true });
  cpSync(join(root, 'package.json'), join(folder, 'node_modules/vitest-ims/package.json'));
  for (const name of readdirSync(join(root, 'node_modules')).filter((name) => !name.startsWith('.'))) {
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name));
  }
  for (const [name, text] of Object.entries({
    'package.json': '{ "type": "module" }',
    'vitest.config.js': config,
    ...files,
  })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export const vitestPath = join(root, 'node_modules/vitest/vitest.mjs');
const reportPeak = "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";

/** One `vitest run`, from start to exit. Workers are threads, so the process's peak memory holds theirs. */
export function timeRun(cwd, { args = [], env = {}, wrapper = [] } = {}) {
  const [command, ...rest] = [...wrapper, process.execPath, '--import', reportPeak, vitestPath, 'run', ...args];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, rest, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  const peaks = [...stderr.matchAll(/^peak (\d+)$/gm)].map(([, kilobytes]) => (kilobytes * 1024) / 1e6);
  return { status, seconds, megabytes: Math.max(...peaks), output: stdout + stderr };
}

export function profilesOf(project) {
  return JSON.parse(readFileSync(join(project, 'ims-report/results.json'), 'utf8')).profiles;
}
