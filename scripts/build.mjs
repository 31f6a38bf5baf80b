// Usage: node scripts/build.mjs [all | matchers] [output folder]
// ESM mirrors the source, file for file. CommonJS is made only for what Jest loads inside its sandbox.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const targets = {
  all: { source: root, commonJs: ['matchers/index.ts', 'plugin/jest/index.ts'] },
  matchers: { source: join(root, 'matchers'), commonJs: ['index.ts'] },
};
const { source, commonJs } = targets[process.argv[2] ?? 'all'];
const out = resolve(process.argv[3] ?? join(source, 'dist'));
const cjs = join(out, 'cjs');
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

rmSync(out, { recursive: true, force: true });
execFileSync(process.execPath, [tsc, '-p', join(source, 'tsconfig.build.json'), '--outDir', out], { stdio: 'inherit' });

const declarations = readdirSync(out, { recursive: true }).filter((path) => path.endsWith('.d.ts'));
for (const path of declarations) cpSync(join(out, path), join(cjs, path));
writeFileSync(join(cjs, 'package.json'), '{ "type": "commonjs" }\n');
buildSync({
  entryPoints: commonJs.map((entry) => join(source, entry)),
  outbase: source,
  outdir: cjs,
  bundle: true,
  packages: 'external',
  format: 'cjs',
  platform: 'node',
  target: 'node20',
});
