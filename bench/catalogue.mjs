// The whole catalogue on the reference UE, reports included, beside its protocol time and beside empty spec files.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { configs, dist, emptySpec, makeProject, profilesOf, timeRun } from './project.mjs';
import { median } from './side-by-side.mjs';

const ROUNDS = 5;

export default function () {
  const count = readdirSync(join(dist, 'suites'), { recursive: true }).filter((name) =>
    name.endsWith('.spec.js'),
  ).length;
  const catalogue = makeProject(configs.ims());
  const empty = makeProject(
    configs.plain,
    Object.fromEntries(Array.from({ length: count }, (_, i) => [`${i}.spec.js`, emptySpec])),
  );
  const rounds = Array.from({ length: ROUNDS }, () => [timeRun(catalogue), timeRun(empty)]);
  for (const { status, output } of rounds.flat()) if (status !== 0) throw new Error(output);

  const [ours, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side].seconds)));
  const megabytes = Math.max(...rounds.map(([run]) => run.megabytes));
  const protocol = profilesOf(catalogue).reduce((sum, { run }) => sum + (run?.protocolSeconds ?? 0), 0);
  const work = 'The catalogue on the reference UE, with reports';
  return [
    {
      work,
      beside: 'Its protocol time',
      ours: `${ours.toFixed(2)} s`,
      theirs: `${protocol.toFixed(0)} s`,
      ratio: `${(protocol / ours).toFixed(0)}× faster`,
      target: 'at least 300×',
      met: protocol / ours >= 300,
    },
    {
      work,
      beside: `${count} empty spec files`,
      ours: `${ours.toFixed(2)} s, ${megabytes.toFixed(0)} MB`,
      theirs: `${theirs.toFixed(2)} s`,
      ratio: `${(ours / theirs).toFixed(2)}× the time`,
      target: 'at most 4×, under 500 MB',
      met: ours / theirs <= 4 && megabytes < 500,
    },
  ];
}
