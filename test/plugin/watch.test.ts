import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { folderWith, projectWith, root } from '../harness/project.ts';
import { watching } from '../harness/watching.ts';

const bundled = 'UE-SE-B-5.spec.ts';
const profiles = [bundled, 'own.spec.ts', 'plain.spec.ts'];
const namesOf = (run) => Object.keys(run).sort();
const resultsIn = (project) => JSON.parse(readFileSync(join(project, 'ims-report/results.json'), 'utf8'));

/** Saves as most editors and linkers do. */
function replace(path, text) {
  writeFileSync(`${path}.new`, text);
  renameSync(`${path}.new`, path);
}

test('a change of the UE runs the profiles again with its new code, and no other test', {
  timeout: 120_000,
}, async () => {
  const outside = folderWith({ 'src/name.ts': `export default 'one';`, 'build/phone': '1' });
  const project = projectWith(
    {
      'ue.ts': `
        import { referenceUe } from 'vitest-ims';
        import name from './phone.ts';
        export default { ...referenceUe(), name };`,
      'phone.ts': `export { default } from ${JSON.stringify(join(outside, 'src/name.ts'))};`,
      'own.spec.ts': `
        import { profile } from 'vitest-ims';
        profile({ id: 'OWN', title: 'fails', auth: 'digest' }, async ({ core }) => { await core.receive('INVITE'); });`,
      'plain.spec.ts': `import { test } from 'vitest-ims'; test('plain', ({ ue }) => {});`,
      'unit.spec.ts': `import { test } from 'vitest'; import './phone.ts'; test('unit', () => {});`,
      'unrelated.spec.ts': `import { test } from 'vitest'; test('unrelated', () => {});`,
      'waivers.json': '{ "version": 1, "waivers": [] }',
    },
    {
      options: {
        ue: './ue.ts',
        waivers: 'waivers.json',
        watch: [join(outside, 'build/phone'), 'lib/*.so', 'ims-report'],
      },
      test: { pool: 'threads', isolate: false },
    },
  );
  const watch = watching(project, [...profiles, 'unit', 'unrelated']);
  const rerun = async (expected, name) => {
    const run = await watch.run();
    expect(namesOf(run)).toEqual(expected);
    for (const file of [bundled, 'own.spec.ts']) if (name) expect(run[file][0].run.ue).toBe(name);
    return run;
  };
  const first = await rerun([...profiles, 'unit.spec.ts', 'unrelated.spec.ts'], 'one');

  appendFileSync(join(project, 'own.spec.ts'), '\n');
  const second = await rerun(['own.spec.ts']);
  expect(resultsIn(project).profiles.map(({ profile }) => profile)).toEqual(['OWN', 'UE-SE-B-5', 'UE-SE-B-5']);
  expect(second['own.spec.ts'][0].run.seed).not.toBe(first['own.spec.ts'][0].run.seed);
  expect(watch.output()).toContain('watching "lib/*.so", which matches no file yet');

  replace(join(outside, 'src/name.ts'), `export default 'two';`);
  await rerun([...profiles, 'unit.spec.ts'], 'two');

  const driver = readFileSync(join(project, 'ue.ts'), 'utf8');
  writeFileSync(join(project, 'ue.ts'), 'export default {');
  expect((await rerun(profiles))[bundled][0].verdict).toBe('inconclusive');
  replace(join(project, 'ue.ts'), driver.replace('name }', `name: name + '!' }`));
  await rerun(profiles, 'two!');

  replace(join(outside, 'build/phone'), '2');
  await rerun(profiles);

  rmSync(join(outside, 'build'), { recursive: true });
  const afterBuild = rerun(profiles);
  expect(await Promise.race([afterBuild, setTimeout(1000, 'quiet')])).toBe('quiet');
  mkdirSync(join(outside, 'build'));
  writeFileSync(join(outside, 'build/phone'), '3');
  await afterBuild;

  mkdirSync(join(project, 'lib'));
  writeFileSync(join(project, 'lib/sip.so'), '');
  expect((await rerun(profiles))['own.spec.ts'][0].state).toBe('failed');

  const waivers = [{ profile: 'OWN', rule: 'expected-message', reason: 'It cannot dial yet.' }];
  replace(join(project, 'waivers.json'), JSON.stringify({ version: 1, waivers }));
  expect((await rerun(profiles))['own.spec.ts'][0].state).not.toBe('failed');
  expect(resultsIn(project).waivers).toMatchObject(waivers);

  replace(join(project, 'waivers.json'), '{');
  expect((await rerun(profiles))['own.spec.ts'][0].state).not.toBe('failed');
  expect(watch.output()).toMatch(/waivers\.json cannot be read.*keeps the settings of the last/);
});

test('in a checkout, a change of the reference UE or the core runs the profiles with the new code', async () => {
  const checkout = folderWith();
  for (const name of ['matchers', 'fixtures', 'plugin', 'suites', 'package.json', 'vitest.config.ts']) {
    cpSync(join(root, name), join(checkout, name), { recursive: true });
  }
  symlinkSync(join(root, 'node_modules'), join(checkout, 'node_modules'));
  const watch = watching(checkout, [bundled]);
  await watch.run();
  for (const file of ['fixtures/ue/reference/index.ts', 'fixtures/core/registrar.ts']) {
    appendFileSync(join(checkout, file), `globalThis.console.log('new code in ${file}');`);
    expect((await watch.run())[bundled].map(({ verdict }) => verdict)).toEqual(['pass', 'pass']);
    await expect.poll(watch.output).toContain(`new code in ${file}`);
  }
});
