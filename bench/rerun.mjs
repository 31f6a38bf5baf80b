// Watch mode: the time from saving a spec to the end of its rerun, for a profile and for an empty spec.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { configs, emptySpec, makeProject, root, vitestPath } from './project.mjs';
import { median } from './side-by-side.mjs';

const ROUNDS = 15;

async function watching(config, spec) {
  const cwd = makeProject(config, { 'one.spec.ts': spec });
  const child = spawn(process.execPath, [vitestPath, 'watch'], { cwd, env: { ...process.env, CI: '', NO_COLOR: '1' } });
  let output = '';
  const ended = () =>
    new Promise((resolve, reject) => {
      output = '';
      child.stdout.on('data', function onData(chunk) {
        output += chunk;
        if (!/(Waiting|Watching) for file changes/.test(output)) return;
        child.stdout.off('data', onData);
        if (output.includes('PASS')) resolve();
        else reject(new Error(output));
      });
    });
  const stop = () => child.kill() && once(child, 'close');
  await ended().catch(async (error) => Promise.reject((await stop()) && error));
  return {
    async save() {
      await sleep(300);
      const [start, rerun] = [performance.now(), ended()];
      appendFileSync(join(cwd, 'one.spec.ts'), '\n');
      await rerun;
      return performance.now() - start;
    },
    stop,
  };
}

export default async function () {
  // The bundled suites are there too, so each rerun writes the whole report again.
  const profile = readFileSync(join(root, 'suites/ipv6-ready/SE/UE-SE-B-5.spec.ts'), 'utf8').replace(
    "'UE-SE-B-5'",
    "'MINE-1'",
  );
  const sides = [await watching(configs.ims(), profile), await watching(configs.plain, emptySpec)];
  const rounds = [];
  try {
    for (let round = 0; round < ROUNDS; round++) rounds.push([await sides[0].save(), await sides[1].save()]);
  } finally {
    await Promise.all(sides.map(({ stop }) => stop()));
  }
  const [ours, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  return [
    {
      work: 'A rerun of one profile in watch mode',
      beside: 'A rerun of an empty spec',
      ours: `${ours.toFixed(0)} ms`,
      theirs: `${theirs.toFixed(0)} ms`,
      ratio: `${(ours / theirs).toFixed(2)}× the time`,
      target: 'at most 2×',
      met: ours / theirs <= 2,
    },
  ];
}
