import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { countFrom } from '../harness/counts.ts';
import { projectWith, root, run } from '../harness/project.ts';
import { profileIds } from '../harness/suites.ts';
import { expectedOf } from '../interop/stacks-expected.ts';
import { randomValuesIn } from './random-values.ts';

const referenceRuns = countFrom('STAMINA_RUNS', 20);
const baresipRuns = countFrom('STAMINA_BARESIP_RUNS', 5);
/** The share of baresip's tests that may be inconclusive. */
const RARE = 0.02;

/** It ends with its standard input, and so cannot outlive a run that is killed. */
const spinner = `process.stdin.on('end', () => process.exit()).resume();
  (function spin() { for (const end = Date.now() + 100; Date.now() < end; ); setImmediate(spin); })();`;

function keepProcessorsBusy() {
  for (let count = countFrom('STAMINA_BUSY', availableParallelism()); count > 0; count--) {
    const child = spawn(process.execPath, ['-e', spinner], { stdio: ['pipe', 'ignore', 'inherit'] });
    const exited = once(child, 'exit');
    onTestFinished(async () => {
      child.stdin.end();
      await exited;
    });
  }
}

const inNamespace = [
  'unshare',
  ...(process.getuid() === 0 ? [] : ['--user', '--map-root-user']),
  ...['--net', 'sh', '-c', 'PATH="$PATH:/usr/sbin:/sbin" ip link set lo up && exec "$@"', 'sh'],
];

/** The catalogue under real Vitest, in the order that `shuffle` gives. */
async function runShuffled(shuffle, env, prefix = []) {
  const cwd = projectWith({}, { options: {} });
  const flags = ['--sequence.shuffle.files', '--sequence.shuffle.tests', `--sequence.seed=${shuffle}`];
  const [command, ...args] = [
    ...prefix,
    process.execPath,
    join(root, 'node_modules/vitest/vitest.mjs'),
    'run',
    ...flags,
  ];
  const { output } = await run(command, [...args, '--reporter=verbose'], { cwd, env });
  const seed = /Seed (\w+) \(IMS_SEED/.exec(output)?.[1];
  expect(seed, output).toBeDefined();
  const report = (name) => readFileSync(join(cwd, 'ims-report', name));
  const { profiles } = JSON.parse(report('results.json'));
  const byId = (read) => Object.fromEntries(profiles.map((profile) => [profile.id, read(profile)]));
  expect(profiles.map(({ id }) => id).sort()).toEqual([...profileIds].sort());
  console.log(`Order ${shuffle}, seed ${seed}. ${/Verdicts: .*/.exec(output)}`);
  return {
    seed,
    order: output.match(/\S+\.spec\.ts/g).join(),
    verdicts: byId(({ verdict }) => verdict),
    values: byId(({ id, run }) => run && randomValuesIn(report(`${id}.pcapng`))),
  };
}

test.skipIf(referenceRuns === 0)(`${referenceRuns} shuffled runs on the reference UE agree`, async () => {
  keepProcessorsBusy();
  const first = await runShuffled(1);
  expect(new Set(Object.values(first.verdicts))).toEqual(new Set(['pass', 'not-applicable']));
  for (let shuffle = 2; shuffle <= referenceRuns; shuffle++) {
    // Every other run takes the seed that the first one printed.
    const isRepeat = shuffle % 2 === 0;
    const { order, verdicts, values } = await runShuffled(shuffle, isRepeat ? { IMS_SEED: first.seed } : {});
    expect(order).not.toBe(first.order);
    expect(verdicts).toEqual(first.verdicts);
    if (isRepeat) expect(values).toEqual(first.values);
    else expect(values).not.toEqual(first.values);
  }
});

test.skipIf(baresipRuns === 0)(`${baresipRuns} shuffled runs on baresip agree with its table`, async () => {
  keepProcessorsBusy();
  const expected = expectedOf('baresip');
  const others = [];
  for (let shuffle = 1; shuffle <= baresipRuns; shuffle++) {
    const { verdicts } = await runShuffled(shuffle, { IMS_UE: 'baresip' }, inNamespace);
    const differing = expected.filter(({ id, verdict }) => verdicts[id] !== verdict);
    others.push(...differing.map(({ id }) => ({ shuffle, id, verdict: verdicts[id] })));
  }
  const applicable = baresipRuns * expected.filter(({ verdict }) => verdict !== 'not-applicable').length;
  console.log(`${others.length} of ${applicable} verdicts differ from the table`, others);
  expect(others.filter(({ verdict }) => verdict !== 'inconclusive')).toEqual([]);
  expect(others.length).toBeLessThanOrEqual(Math.ceil(RARE * applicable));
});
