import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, root, run } from '../harness/project.ts';

/** Each block is a module, and is padded so that an error names the page and its line there. */
function blocksOf(page) {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms)].map(({ 1: code, index }, count) => [
    `${page}.${count + 1}.ts`,
    '\n'.repeat(text.slice(0, index).split('\n').length) + code,
  ]);
}

test('every TypeScript block of the README and the docs type-checks against the source', async () => {
  const docs = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
  const blocks = ['README.md', ...docs.map((name) => `docs/${name}`)].flatMap(blocksOf);
  const cwd = folderWith({
    ...Object.fromEntries(blocks),
    'wrong.ts': "import { ims } from 'vitest-ims/plugin'; ims({ strict: 'yes' });",
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({
      extends: join(root, 'tsconfig.json'),
      compilerOptions: { moduleDetection: 'force' },
      files: ['wrong.ts', ...blocks.map(([name]) => name)],
      include: [],
    }),
  });
  symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'));

  const { stdout } = await run(process.execPath, ['node_modules/typescript/bin/tsc'], { cwd });
  expect(blocks.length).toBeGreaterThan(docs.length);
  expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^wrong\.ts\(1,\d+\): error TS2322/)]);
}, 180_000);
