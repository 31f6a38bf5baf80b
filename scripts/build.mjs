// Usage: node scripts/build.mjs [all | matchers] [output folder]
// ESM mirrors the source, file for file. What a worker loads is then bundled over its mirror, since each rerun in watch
// mode loads it anew. CommonJS is made only for what Jest loads inside its sandbox.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const targets = {
  all: {
    source: root,
    commonJs: ['matchers/index.ts', 'plugin/jest/index.ts'],
    inWorkers: ['plugin/index.ts', 'plugin/environment.ts', 'plugin/drivers.ts', 'matchers/index.ts'],
  },
  matchers: { source: join(root, 'matchers'), commonJs: ['index.ts'] },
};
const { source, commonJs, inWorkers } = targets[process.argv[2] ?? 'all'];
const out = resolve(process.argv[3] ?? join(source, 'dist'));
const cjs = join(out, 'cjs');
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

rmSync(out, { recursive: true, force: true });
execFileSync(process.execPath, [tsc, '-p', join(source, 'tsconfig.build.json'), '--outDir', out], { stdio: 'inherit' });

const declarations = readdirSync(out, { recursive: true }).filter((path) => path.endsWith('.d.ts'));
for (const path of declarations) cpSync(join(out, path), join(cjs, path));
writeFileSync(join(cjs, 'package.json'), '{ "type": "commonjs" }\n');

function bundle(entries, options) {
  const entryPoints = entries.map((entry) => join(source, entry));
  buildSync({
    entryPoints,
    outbase: source,
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    ...options,
  });
}

bundle(commonJs, { outdir: cjs, format: 'cjs' });
// Chunks go in plugin/, whose modules find the package's root from their own place.
if (inWorkers) bundle(inWorkers, { outdir: out, format: 'esm', splitting: true, chunkNames: 'plugin/[name]-[hash]' });
