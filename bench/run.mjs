// Usage: npm run bench [-- subject ...]
// Builds the package, measures each subject beside its peer, and prints the table of docs/performance.md.
import { execFileSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const all = ['catalogue', 'rerun', 'baresip', 'parse', 'judge', 'capture', 'growth'];
const subjects = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = subjects.find((subject) => !all.includes(subject));
if (unknown) {
  console.error(`There is no subject "${unknown}". The subjects are: ${all.join(', ')}.`);
  process.exit(2);
}

if (!process.env.IMS_DIST) {
  process.env.IMS_DIST = path('../node_modules/.cache/vitest-ims-bench');
  execFileSync(process.execPath, [path('../scripts/build.mjs'), 'all', process.env.IMS_DIST], { stdio: 'inherit' });
}

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB\n`,
);
console.log('| Work | Beside | Ours | Theirs | Ratio | Target | Met |\n| --- | --- | --- | --- | --- | --- | --- |');
for (const subject of subjects) {
  const { default: measure } = await import(`./${subject}.mjs`);
  for (const { work, beside, ours, theirs, ratio, target, met } of await measure()) {
    console.log(`| ${[work, beside, ours, theirs, ratio, target, met ? 'yes' : '**no**'].join(' | ')} |`);
    if (!met) process.exitCode = 1;
  }
}
