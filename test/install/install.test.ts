// Installs the package outside the checkout as a new user does, with the real npm.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root, run } from '../harness/project.ts';

const work = mkdtempSync(join(tmpdir(), 'ims-install-'));
const [repository, fromGit, fromTarball] = ['repository', 'from-git', 'from-tarball'].map((name) => join(work, name));
const bin = (name) => join(root, 'node_modules/.bin', name);
let tarball;
let gitInstall;

/** A shell that `npm run` did not start: no setting of this run's npm, and none of this checkout's programs. */
const shell = {
  ...Object.fromEntries(Object.keys(process.env).flatMap((name) => (/^npm_/.test(name) ? [[name, undefined]] : []))),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.endsWith('node_modules/.bin'))
    .join(':'),
  npm_config_prefer_offline: 'true',
};

const sh = (cwd, line, env = {}) => run('sh', ['-c', line], { cwd, env: { ...shell, ...env } });

async function succeed(cwd, line, env) {
  const { code, output, stdout } = await sh(cwd, line, env);
  expect(code, `${line}\n${output.slice(-6000)}`).toBe(0);
  return stdout;
}

const resultsIn = (cwd) => JSON.parse(readFileSync(join(cwd, 'ims-report/results.json'), 'utf8'));

/** The work tree as one commit, so that changes not yet committed are tested too. */
async function commitWorkTree() {
  const listed = await succeed(root, 'git ls-files -z --cached --others --exclude-standard');
  for (const file of listed.split('\0').filter((name) => name && existsSync(join(root, name)))) {
    cpSync(join(root, file), join(repository, file));
  }
  await succeed(repository, 'git init -q && git add -A');
  await succeed(
    repository,
    'git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -qm a',
  );
}

beforeAll(async () => {
  await commitWorkTree();
  // It takes longest, since npm installs the development dependencies and builds. The other tests run meanwhile.
  mkdirSync(fromGit);
  writeFileSync(join(fromGit, 'package.json'), '{ "type": "module" }');
  gitInstall = sh(fromGit, `npm install --save-dev "git+file://${repository}" && npx vitest-ims init`);

  await succeed(repository, `ln -s "${root}node_modules" . && npm pack --pack-destination ..`);
  tarball = join(
    work,
    readdirSync(work).find((name) => name.endsWith('.tgz')),
  );
  mkdirSync(fromTarball);
  await succeed(fromTarball, `npm init -y && npm install --save-dev "${tarball}" && npx vitest-ims init`);
});
afterAll(async () => {
  await gitInstall;
  rmSync(work, { recursive: true, force: true });
});

async function expectGreenRun(cwd) {
  await succeed(cwd, 'npx vitest run');
  const { verdicts, profiles } = resultsIn(cwd);
  expect(verdicts).toMatchObject({ fail: 0, inconclusive: 0 });
  const specs = readdirSync(join(repository, 'suites'), { recursive: true }).filter((name) => /\.spec\.ts$/.test(name));
  const bundled = specs.map((path) => path.replace(/^.*\/|\.spec\.ts$/g, ''));
  expect(profiles.map(({ profile }) => profile)).toEqual(expect.arrayContaining(bundled));
  const passed = profiles.filter(({ verdict }) => verdict === 'pass').map(({ id }) => id);
  expect(passed).toEqual(expect.arrayContaining(['EXAMPLE-1', 'UE-SE-B-5-AKA', 'UE-SE-B-5-DIP']));
}

test('from the tarball, in a CommonJS project, the suites and the example pass', () => expectGreenRun(fromTarball));

test('publint finds nothing in the tarball', () => succeed(work, `"${bin('publint')}" --strict "${tarball}"`));

test('the driver that init wrote says that it is not filled in, on GitHub too', async () => {
  const line = 'npx vitest run UE-SE-B-5. --reporter=github-actions';
  const { code, stdout } = await sh(fromTarball, line, { IMS_UE: './ims/ue.mts' });
  expect(code).toBe(1);
  expect(stdout).toMatch(/^::error .*UE-SE-B-5-DIP.*inconclusive: .*ims\/ue\.mts is not filled in yet/m);
});

test.each([
  ['bundler', 'preserve --skipLibCheck'],
  ['nodenext', 'nodenext'],
])('a spec, a driver and a configuration have their types under %s', async (resolution, module) => {
  writeFileSync(
    join(fromTarball, 'wrong.mts'),
    `import { expect, profile } from 'vitest-ims';
    import { defineUe } from 'vitest-ims/drivers';
    import { ims } from 'vitest-ims/plugin';
    ims({ strict: 'yes' });
    // @ts-expect-error
    defineUe({ name: 'a', declaration: { auth: ['basic'] }, start: () => ({ stop() {} }) });
    // @ts-expect-error
    profile({ id: 'a', title: 'b' }, ({ core }) => core.recieve('BYE'));
    // @ts-expect-error
    expect('').toConformTo('generic_CANCLE');`,
  );
  const flags = `--noEmit --strict --target es2023 --moduleResolution ${resolution} --module ${module}`;
  const types = `--typeRoots "${root}node_modules/@types" --types node`;
  const { stdout } = await sh(fromTarball, `"${bin('tsc')}" ${flags} ${types} *.mts ims/*.mts`);
  // Under nodenext our declarations are checked too. Those of other packages are their affair.
  const errors = stdout.split('\n').filter((line) => /error TS/.test(line));
  expect(errors.filter((line) => !/^(\S*\/)?node_modules\/(?!vitest-ims\/)/.test(line))).toEqual([
    expect.stringMatching(/^wrong\.mts\(4,.*'boolean/),
  ]);
});

/** Answers a merged INVITE with 486, which the example waives, and gives a CANCEL a branch of its own. */
const faultyDriver = `
  import { referenceUe } from 'vitest-ims/drivers';
  const reference = referenceUe();
  const spoil = (bytes: Uint8Array): Uint8Array => {
    const text = Buffer.from(bytes).toString('latin1').replace(/^SIP\\/2.0 482/, 'SIP/2.0 486');
    return Buffer.from(text.startsWith('CANCEL') ? text.replace('branch=z9hG4bK', '$&0') : text, 'latin1');
  };
  const open = (host) => async (options) => {
    const port = await host.open(options);
    const send = port.send.bind(port);
    return Object.assign(port, { send: (bytes, ...rest) => send(spoil(bytes), ...rest) });
  };
  const within = (host) => new Proxy(host, {
    get: (_, key) => (key === 'open' ? open(host) : host[key]?.bind?.(host) ?? host[key]),
  });
  export default { ...reference, name: 'faulty', start: (context) => reference.start({ ...context, host: within(context.host) }) };`;

test('the commands of the GitHub Actions example report a failure by its rule and tag, and honour the waiver', async () => {
  const example = join(fromTarball, 'node_modules/vitest-ims/examples/github-actions');
  const cwd = join(fromTarball, 'ci');
  cpSync(join(example, 'vitest.config.mts'), join(cwd, 'vitest.config.mts'));
  cpSync(join(example, 'waivers.json'), join(cwd, 'ims/waivers.json'));
  writeFileSync(join(cwd, 'ims/ue.mts'), faultyDriver);
  const workflow = readFileSync(join(example, 'conformance.yml'), 'utf8');
  const [shard, merge] = workflow.match(/(?<=run: )npx vitest .*/g);
  const env = { IMS_SEED: '7', GITHUB_ACTIONS: 'true' };

  for (const index of [1, 2]) {
    const line = shard.replace(/\$\{\{ matrix.shard }}/g, index).replace(/\$\{\{ strategy.job-total }}/, 2);
    await sh(cwd, `${line} UE-SE-B-5. UE-SR-B-10.`, env);
  }
  rmSync(join(cwd, 'ims-report'), { recursive: true });
  const { code, stdout, output } = await sh(cwd, merge, env);

  expect(code, output).toBe(1);
  const ruleAndTag = /cancel-via-matches-invite +\[.*RFC3261-9\.1-3/;
  const annotations = stdout.match(/^::error .*/gm);
  expect(annotations, output).toEqual([expect.stringMatching(ruleAndTag), expect.stringMatching(ruleAndTag)]);
  expect(readFileSync(join(cwd, 'junit.xml'), 'utf8')).toMatch(ruleAndTag);
  expect(output).toMatch(/\d+\| +expect\(cancel\)\.toConformTo/);
  expect(resultsIn(cwd).waivers).toMatchObject([{ status: 'used' }]);
  expect(existsSync(join(cwd, 'ims-report/UE-SE-B-5-DIP.pcapng'))).toBe(true);
});

test('from a git URL, in an ESM project, the suites and the example pass', async () => {
  const { code, output } = await gitInstall;
  expect(code, output).toBe(0);
  await expectGreenRun(fromGit);
});
