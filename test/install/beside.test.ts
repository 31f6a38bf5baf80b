// The built package in a project that has tests of its own.
import { mkdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { specTemplate } from '../../plugin/cli/init-templates.ts';
import { useBuiltPackage } from '../harness/built.ts';
import { runVitest } from '../harness/project.ts';

const builtProjectWith = useBuiltPackage();

const unitTest = `
  import { test } from 'vitest';
  import { isMainThread } from 'node:worker_threads';
  const { environment, config } = globalThis.__vitest_worker__;
  test('unit', ({ task }) => {
    const facts = [environment.name, isMainThread ? 'forks' : 'threads', config.isolate, task.timeout, globalThis.setUp];
    console.log('FACTS', facts.join(' '));
  });`;

function projectWith(config, files = {}) {
  return builtProjectWith({
    'package.json': '{ "type": "module" }',
    'vitest.config.ts': `import { ims } from 'vitest-ims/plugin'; export default ${config};`,
    'unit.test.ts': unitTest,
    'ims/example.spec.ts': specTemplate,
    ...files,
  });
}

const bundled = ['UE-SE-B-5-AKA', 'UE-SE-B-5-DIP'];
const everything = ['EXAMPLE-1', ...bundled, 'unit'];

/** Runs one bundled file and the project's own, and expects these tests to pass and no others to run. */
async function expectToRun(cwd, expected, args = []) {
  const { code, output, tests } = await runVitest(cwd, ['UE-SE-B-5.', 'example.spec', '.test.ts', ...args]);
  const ran = tests.filter(({ status }) => status !== 'skipped').map(({ title }) => title.split(' ')[0]);
  expect({ code, ran: ran.sort() }, output).toEqual({ code: 0, ran: expected });
  const summaries = expected.some((name) => /^[A-Z]/.test(name)) ? 1 : 0;
  expect(output.match(/^Verdicts:/gm) ?? [], output).toHaveLength(summaries);
  return output;
}

test('tests with the default settings keep them, and --project selects either side', async () => {
  const cwd = projectWith('{ plugins: [ims()] }');
  expect(await expectToRun(cwd, everything)).toContain('FACTS node forks true 5000 \n');
  await expectToRun(cwd, bundled, ['--project', 'ims']);
  await expectToRun(cwd, ['EXAMPLE-1', 'unit'], ['--project', '!ims']);
});

test('tests keep their own environment, pool, isolation, timeout, setup file and tags', async () => {
  const settings = {
    environment: './environment.js',
    pool: 'threads',
    isolate: false,
    testTimeout: 4321,
    setupFiles: ['./setup.js'],
    tags: [{ name: 'slow' }, { name: 'digest' }],
  };
  const cwd = projectWith(`{ plugins: [ims()], test: ${JSON.stringify(settings)} }`, {
    'environment.js': "export default { name: 'mine', viteEnvironment: 'ssr', setup: () => ({ teardown() {} }) };",
    'setup.js': "globalThis.setUp = 'set-up';",
    'tagged.test.ts': "import { test } from 'vitest'; test('tagged', { tags: ['slow'] }, () => {});",
  });
  const output = await expectToRun(cwd, ['EXAMPLE-1', ...bundled, 'tagged', 'unit']);
  expect(output).toContain('FACTS mine threads false 4321 set-up');
  await expectToRun(cwd, ['UE-SE-B-5-DIP', 'tagged'], ['--tags-filter', 'slow || (SE && digest)']);
});

const unit = "test: { name: 'unit', include: ['*.test.ts'] }";
const own = "test: { name: 'own', include: ['ims/*.spec.ts'] }";

test.each([
  ['that no project extends', `{ plugins: [ims()], test: { projects: [{ ${unit} }, { ${own} }] } }`],
  [
    'that two extend',
    `{ plugins: [ims()], test: { projects: [{ extends: true, ${unit} }, { extends: true, ${own} }] } }`,
  ],
  ['inside one project', `{ test: { projects: [{ ${unit} }, { plugins: [ims()], ${own} }] } }`],
])('with test.projects and a plugin %s, the suites run once', async (_, config) => {
  expect(await expectToRun(projectWith(config), everything)).toContain('FACTS node forks true 5000');
});

test('from another folder, with the package linked as pnpm does, a TypeScript driver is found by the root', async () => {
  const cwd = projectWith("{ plugins: [ims({ ue: './ue.ts' })] }", {
    'ue.ts': `import { referenceUe, type UeDriver } from 'vitest-ims/drivers';
      export default { ...referenceUe(), name: 'typed' } satisfies UeDriver;`,
  });
  const store = join(cwd, 'node_modules/.pnpm/vitest-ims@file+..+a.tgz_@types+node@20/node_modules');
  mkdirSync(store, { recursive: true });
  renameSync(join(cwd, 'node_modules/vitest-ims'), join(store, 'vitest-ims'));
  symlinkSync(join(store, 'vitest-ims'), join(cwd, 'node_modules/vitest-ims'));

  await expectToRun(join(cwd, 'ims'), everything, ['--root', '..']);
  expect(JSON.parse(readFileSync(join(cwd, 'ims-report/results.json'), 'utf8')).profiles[0].run.ue).toBe('typed');
});
