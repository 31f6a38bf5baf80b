import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { defaultSubscriber } from '../../fixtures/subscriber.ts';
import { drawLadderSvg } from '../../plugin/report/ladder-svg.ts';
import { faultyProject, hostile, password, someProfiles } from '../harness/faulty-project.ts';
import { root, run, runVitest } from '../harness/project.ts';
import { runSuite } from '../harness/suites.ts';
import { editing } from '../harness/tap.ts';

const read = (project, name) => readFileSync(join(project, name), 'latin1');
const resultsOf = (project) => JSON.parse(readFileSync(join(project, 'ims-report/results.json'), 'utf8'));
const vitest = (cwd, args, env) =>
  run(process.execPath, [join(root, 'node_modules/vitest/vitest.mjs'), 'run', ...args], { cwd, env });

function elementsOf(xml) {
  const names = new Set();
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => names.add(name));
  parser.write(xml).close();
  return [...names].sort();
}

test('a ladder folds retransmissions, marks protection and the fault, and keeps text as text', async () => {
  const driver = editing(488, (draft) => {
    draft.startLine = `SIP/2.0 488 ${hostile}`;
  });
  const { entries } = (await runSuite('UE-TM-B-3-AKA', driver)).session.trace;
  const { markup } = drawLadderSvg(entries, new Set([2]));
  expect(elementsOf(markup)).toEqual(['g', 'path', 'rect', 'svg', 'text', 'title']);
  expect(markup).toContain('+10 until 126.000 s');
  expect(markup.match(/<title>Protected/g)).toHaveLength(entries.filter(({ original }) => !original).length - 2);
  expect(markup.match(/at fault/g)).toHaveLength(1);
});

test('a run leaves its evidence, names rule and tag to CI, and gives away no secret', async () => {
  const waivers = [
    { profile: 'UE-SR-B-10-AKA', rule: 'merged-request-gets-482', reason: 'Fixed in the next firmware' },
    { profile: 'UE-TM-B-3', rule: 'timer-h-stops-failure', reason: 'Old news' },
  ];
  const project = faultyProject({ waivers });
  const reporters = ['--reporter=junit', '--outputFile.junit=junit.xml', '--reporter=github-actions'];
  const { code, output, tests } = await runVitest(project, [...someProfiles, ...reporters], { CARELESS: '1' });
  expect(code).toBe(1);
  expect(
    tests
      .filter(({ status }) => status === 'failed')
      .map(({ ims }) => ims.id)
      .sort(),
  ).toEqual(['UE-SE-B-5-DIP', 'UE-SR-B-10-DIP']);
  expect(output).toContain('Verdicts: 3 pass, 3 fail (1 waived), 0 inconclusive, 1 not-applicable');
  expect(output).toMatch(/Waived failures\n.*Fixed in the next firmware\n +UE-SR-B-10-AKA/);
  expect(output).toMatch(/did not need\n.*Old news\n +UE-TM-B-3\n/);
  expect(output).toMatch(/^::error .*UE-SE-B-5-DIP.*cancel-via-matches-invite +\[RFC3261-9\.1-3\]/m);
  expect(output).toMatch(/^::warning .*max-forwards-is-70 \[RFC3261-8\.1-18\]/m);
  expect(output).not.toContain('\u001b[2J');

  const junit = readFileSync(join(project, 'junit.xml'), 'utf8');
  expect(junit).toMatch(/cancel-via-matches-invite +\[RFC3261-9\.1-3\]/);
  expect(elementsOf(junit)).not.toContain('script');

  const results = resultsOf(project);
  expect(results).toMatchObject({
    version: 1,
    verdicts: { pass: 3, fail: 3 },
    waivers: [{ status: 'used' }, { status: 'unneeded' }],
  });
  expect(results.requirements.find(({ rule }) => rule === 'cancel-via-matches-invite')).toMatchObject({
    met: 1,
    broken: 1,
    unchecked: 0,
  });
  const files = readdirSync(join(project, 'ims-report'));
  expect(files.sort()).toEqual(
    [...results.profiles.flatMap(({ capture }) => capture ?? []), 'index.html', 'results.json'].sort(),
  );
  expect(files).toContain('UE-SE-B-5-DIP.pcapng');

  const everything = [output, junit, ...files.map((name) => read(project, `ims-report/${name}`))]
    .join('\n')
    .toLowerCase();
  expect(everything).toContain(`;x="${'*'.repeat(password.length)},`);
  for (const secret of ['hunter2', defaultSubscriber.k, defaultSubscriber.op]) expect(everything).not.toContain(secret);
  expect(read(project, 'ims-report/index.html')).not.toMatch(/<script|<img/);

  // The next run removes what is stale, and nothing that it did not write.
  writeFileSync(join(project, 'ims-report/mine.pcapng'), '');
  const waived = await runVitest(project, ['UE-SR-B-10.', '-t', 'AKA']);
  expect(waived.code, waived.output).toBe(0);
  expect(readdirSync(join(project, 'ims-report')).sort()).toEqual([
    'UE-SR-B-10-AKA.pcapng',
    'index.html',
    'mine.pcapng',
    'results.json',
  ]);
}, 120_000);

test('shards merge to the report of one run', async () => {
  const project = faultyProject();
  // Each run has other ports and another date.
  const report = () => {
    const files = readdirSync(join(project, 'ims-report')).sort();
    const texts = ['results.json', 'index.html'].map((name) =>
      read(project, `ims-report/${name}`).replace(
        /(?<=[:=]|port |audio |rtcp:)\d{4,5}\b|Date: .*|Content-Length: \d+/g,
        '…',
      ),
    );
    rmSync(join(project, 'ims-report'), { recursive: true });
    return [files, ...texts];
  };
  await vitest(project, someProfiles);
  const whole = report();
  for (const shard of ['1/2', '2/2']) {
    await vitest(project, [...someProfiles, `--shard=${shard}`, '--reporter=blob']);
    expect(report()).not.toEqual(whole);
  }
  const { code, output } = await vitest(project, ['--merge-reports']);
  expect(code).toBe(1);
  expect(output).toContain('Verdicts: 3 pass, 3 fail, 0 inconclusive, 1 not-applicable');
  expect(report()).toEqual(whole);
}, 120_000);

test('a run in which no profile applied is not green', async () => {
  const project = faultyProject({ report: false });
  const { code, output } = await runVitest(project, ['UE-RG-B-23.']);
  expect([code, output]).toEqual([1, expect.stringContaining('No profile applied')]);
  expect(existsSync(join(project, 'ims-report'))).toBe(false);
});
