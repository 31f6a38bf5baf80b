import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { bundleCommandLine } from '../../scripts/command-line.mjs';
import { folderWith, root, run } from '../harness/project.ts';

let main;
beforeAll(() => {
  main = bundleCommandLine(join(root, 'node_modules/.cache/vitest-ims/init-test.mjs'));
});

const esm = { 'package.json': '{ "type": "module" }' };

async function init(files, { folder = '.', args = [] } = {}) {
  const top = folderWith(files);
  const result = await run(process.execPath, [main, 'init', ...args], { cwd: join(top, folder) });
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(top, name), 'utf8')).toBe(text);
  const written = readdirSync(top, { recursive: true }).filter((name) => /\.\w+$/.test(name) && !(name in files));
  return { ...result, written: written.sort() };
}

test.each([
  ['an ESM package', 'ts', esm],
  ['a CommonJS package', 'mts', { 'package.json': '{}' }],
  ['an empty folder', 'mts', {}],
])('in %s it writes three .%s files and says what to do next', async (_, extension, files) => {
  const { code, stdout, written } = await init(files);
  expect(code).toBe(0);
  expect(written).toEqual(['ims/example.spec', 'ims/ue', 'vitest.config'].map((name) => `${name}.${extension}`));
  expect(stdout).toContain(`IMS_UE=./ims/ue.${extension} npx vitest run`);
});

test('it overwrites nothing, and asks for no line that is there', async () => {
  const { stdout, written } = await init({ ...esm, 'ims/ue.ts': 'mine', 'vitest.config.ts': "'vitest-ims/plugin'" });
  expect(written).toEqual(['ims/example.spec.ts']);
  expect(stdout).toContain('kept   ims/ue.ts');
  expect(stdout).not.toContain('Add this');
});

test.each([
  ['vite.config.ts', 'plugins: [vue()]', /import \{ ims }.*to its `plugins`:\s+ims\(/s],
  ['vitest.config.mjs', 'test: {}', /to vitest\.config\.mjs:.*plugins: \[ims\(/s],
  ['vitest.config.cjs', '', /Rename vitest\.config\.cjs to vitest\.config\.mjs/],
  ['vitest.config.ts', 'include: []', /`test\.include`.* matches ims\/example\.spec\.ts/],
  ['vitest.config.js', 'projects: []', /extends: true.*'ims\/\*\*\/\*\.spec\.ts'/],
])('it does not shadow %s, and gives the lines to add', async (name, text, advice) => {
  const { stdout, written } = await init({ ...esm, [name]: text });
  expect(written).toEqual(['ims/example.spec.ts', 'ims/ue.ts']);
  expect(stdout).toMatch(advice);
});

test('it does not shadow a configuration in a folder above', async () => {
  const { stdout, written } = await init({ ...esm, 'vite.config.ts': '', 'ue/main.c': '' }, { folder: 'ue' });
  expect(written).toEqual(['ue/ims/example.spec.ts', 'ue/ims/ue.ts']);
  expect(stdout).toContain('Add this import to ../vite.config.ts');
});

test.each([
  ['a broken package.json', { 'package.json': '{' }, [], 1, 'package.json could not be read'],
  ['a file named ims', { ims: '' }, [], 1, "'ims'"],
  ['an argument', {}, ['--force'], 2, 'Usage: vitest-ims init'],
])('%s is refused before anything is written', async (_, files, args, code, words) => {
  expect(await init(files, { args })).toMatchObject({ code, stderr: expect.stringContaining(words), written: [] });
});
