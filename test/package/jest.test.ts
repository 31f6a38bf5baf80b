import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../matchers/index.ts';
import '../harness/api.ts';
import { useBuiltPackage } from '../harness/built.ts';
import { root, run } from '../harness/project.ts';

const projectWith = useBuiltPackage();

const request = (method, branch) =>
  [
    `${method} sip:b@example.com SIP/2.0`,
    `Via: SIP/2.0/UDP [::1]:5062;branch=z9hG4bK${branch}`,
    'Max-Forwards: 70',
    'From: <sip:a@example.com>;tag=1',
    'To: <sip:b@example.com>',
    'Call-ID: c',
    `CSeq: 1 ${method}`,
    'Content-Length: 0',
    '',
    '',
  ].join('\r\n');
const badCancel = [
  request('CANCEL', 'new'),
  'generic_CANCEL',
  { after: [{ from: 'ue', text: request('INVITE', 'old') }] },
];

const bundledSpec = readFileSync(join(root, 'suites/ipv6-ready/SE/UE-SE-B-5.spec.ts'), 'utf8').replace(
  /^import .*/,
  '',
);
const spec = `${bundledSpec}
  test('a bad CANCEL', () => {
    const [cancel, ...rest] = ${JSON.stringify(badCancel)};
    expect(cancel).toConformTo(...rest);
  });
  test('a wrong method', () => expect(${JSON.stringify(badCancel[0])}).toHaveMethod('BYE'));
  test('everyday matchers', async ({ core, ue }) => {
    const { register, accepted } = await core.preamble.register(ue);
    expect([register, accepted]).toEqual([expect.toHaveMethod('REGISTER'), expect.not.toHaveStatus('4xx')]);
    await core.wait(3600);
  });
  profile({ id: 'ESP', title: 'needs the lab', needs: ['esp'] }, () => {});
  profile({ id: 'MUTE', title: 'waits in vain' }, ({ core }) => core.receive('INVITE'));`;

test.each([
  ['CommonJS', 'a.test.cjs', "const { expect, profile, test } = require('vitest-ims/jest');", ''],
  ['ESM', 'a.test.mjs', "import { expect, profile, test } from 'vitest-ims/jest';", '--experimental-vm-modules'],
])('Jest runs a profile from %s, and fails a bad CANCEL in Vitest’s words', async (_, name, imports, flags) => {
  const jest = {
    testEnvironment: 'vitest-ims/jest-environment',
    testEnvironmentOptions: { ue: './ue.mjs' },
    transform: {},
  };
  const cwd = projectWith({
    'package.json': JSON.stringify({ jest }),
    'ue.mjs': "import { referenceUe } from 'vitest-ims/drivers'; export default referenceUe();",
    [name]: imports + spec,
  });
  const { stdout, stderr } = await run(process.execPath, ['node_modules/jest/bin/jest.js', '--json', '--no-cache'], {
    cwd,
    env: { NODE_OPTIONS: flags },
  });
  const results = JSON.parse(stdout || 'null')?.testResults[0].assertionResults;
  expect(
    results?.map(({ title, status }) => `${title.split(' ')[0]} ${status}`),
    stderr,
  ).toEqual([
    'UE-SE-B-5-AKA passed',
    'UE-SE-B-5-DIP passed',
    'a failed',
    'a failed',
    'everyday passed',
    'ESP pending',
    'MUTE failed',
  ]);

  const [cancel, ...rest] = badCancel;
  expect(check(cancel, ...rest).pass).toBe(false);
  expect(() => expect(cancel).toConformTo(...rest)).toThrow(
    new RegExp(`^${results[2].failureDetails[0].matcherResult.message.replace(/\W/g, '\\$&')}$`),
  );
  expect(results[3].failureMessages[0]).toMatch(/- BYE\n\+ CANCEL/);
  expect(stderr).toContain('expected INVITE within 10 s, received nothing');
  expect(stderr).toContain('Loopback carries no ESP');
});

test('the matchers have their types under Jest and under Vitest, from ESM and CommonJS', async () => {
  const uses = `
    expect('').toConformTo('generic_CANCEL', { except: ['RFC3261-9.1-3'] });
    expect(['']).toEqual([expect.toHaveStatus('4xx'), expect.not.toHaveHeader('Via')]);
    // @ts-expect-error
    expect('').toConformTo('generic_CANCLE');
    // @ts-expect-error
    profile({ id: 'a', title: 'b' }, ({ core }) => core.recieve('BYE'));`;
  const cwd = projectWith({
    'a.cts': `import { expect } from '@jest/globals'; import { profile } from 'vitest-ims/jest'; ${uses}`,
    'b.mts': `import { expect, profile } from 'vitest-ims/jest'; ${uses}`,
    'c.mts': `import { expect, profile } from 'vitest-ims'; ${uses}`,
  });
  for (const file of ['a.cts', 'b.mts', 'c.mts']) {
    const flags = '--noEmit --strict --skipLibCheck --module node16 --types node'.split(' ');
    expect(await run(process.execPath, ['node_modules/typescript/bin/tsc', ...flags, file], { cwd })).toMatchObject({
      code: 0,
      stdout: '',
    });
  }
}, 180_000);
