import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith, root, runVitest } from '../harness/project.ts';

test('the bundled suites run on the reference UE, and the run says so', async () => {
  const { code, output, tests } = await runVitest(projectWith({}, { options: {} }));
  expect(code, output).toBe(0);
  expect(output).toContain('the built-in reference UE, not your device');
  expect(output).toContain('Nothing was wrapped in ESP');
  const passed = tests.filter(({ status }) => status === 'passed').map(({ title }) => title.split(' ')[0]);
  const twins = ['UE-TM-B-3', 'UE-SR-B-10', 'UE-SE-B-5', 'UE-RG-B-8'].flatMap((id) => [`${id}-AKA`, `${id}-DIP`]);
  expect(passed).toEqual(expect.arrayContaining([...twins, 'H.15.7-UDP', 'H.15.7-TCP']));
});

test.each([true, false])(
  'with isolate: %s, each file has its own core and each test a clean state',
  async (isolate) => {
    const spec = `
    import { createSocket } from 'node:dgram';
    import { once } from 'node:events';
    import { expect, test } from 'vitest-ims';

    const ports = [];
    test.for([1, 2])('test %i', async (_, { core, ue }) => {
      expect([core.now, core.trace.entries.length]).toEqual([0, 0]);
      const { register } = await core.preamble.register(ue);
      ports.push(register.entry.wire.destination);
      expect(ports.at(-1)).toEqual(ports[0]);
      await core.wait(5);
    });
    test('the core of the file before is gone', async () => {
      const earlier = globalThis.earlier;
      globalThis.earlier = ports[0];
      if (!earlier || earlier.port === ports[0].port) return;
      const socket = createSocket(earlier.address.includes(':') ? 'udp6' : 'udp4');
      await once(socket.bind(earlier), 'listening');
      socket.close();
      console.log('rebound');
    });`;
    const project = projectWith(
      { 'a.test.ts': spec, 'b.test.ts': spec },
      // Without isolation the files share one instance of the environment.
      {
        test: {
          isolate,
          maxWorkers: 1,
          pool: 'threads',
          ...(isolate ? {} : { environment: join(root, 'plugin/environment.ts') }),
        },
      },
    );
    const { code, output, tests } = await runVitest(project);
    expect(code, output).toBe(0);
    expect(tests).toHaveLength(6);
    expect(output.includes('rebound')).toBe(!isolate);
  },
);

test('the four verdicts reach Vitest, from a driver module in TypeScript', async () => {
  const project = projectWith(
    {
      'ue.ts': `
        import { defineUe, type UeContext } from 'vitest-ims';
        export default defineUe({
          name: 'my phone',
          declaration: { clock: 'virtual' },
          start: (context: UeContext) => ({ register: () => context.log('no SIM'), stop() {} }),
        });`,
      'own.spec.ts': `
        import { expect, profile } from 'vitest-ims';
        profile({ id: 'A', title: 'passes' }, async ({ core }) => expect(await core.listen(60, 'INVITE')).toBeSilent());
        profile({ id: 'B', title: 'fails' }, async ({ core }) => { await core.receive('INVITE'); });
        profile({ id: 'C', title: 'learns nothing' }, async ({ core, ue }) => { await core.preamble.register(ue); });
        profile({ id: 'D', title: 'does not apply', auth: 'aka' }, () => {});
        profile({ id: 'E', title: 'fails softly' }, () => expect.soft('junk').toConformTo('generic_BYE'));`,
    },
    { options: { ue: './ue.ts', suites: false } },
  );
  const { code, output, tests } = await runVitest(project);
  expect(code).toBe(1);
  expect(tests.map(({ status, ims }) => `${status} ${ims.verdict}`)).toEqual([
    'passed pass',
    'failed fail',
    'failed inconclusive',
    'skipped not-applicable',
    'failed fail',
  ]);
  expect(output).toContain('Tested: my phone.');
  expect(output).toMatch(/The UE’s last output:\s+no SIM/);
  expect(output).toMatch(/❯ own\.spec\.ts:4/);
  expect(output).toMatch(/The UE does not declare AKA\.\s+D\n/);
  expect(output).toContain('Verdicts: 1 pass, 2 fail, 1 inconclusive, 1 not-applicable');
});

test('a missing baresip is inconclusive, and the error says what to install', async () => {
  const { code, output } = await runVitest(projectWith({}, { options: { suites: ['3gpp'] } }), [], {
    IMS_UE: 'baresip',
    PATH: '',
  });
  expect(code).toBe(1);
  expect(output).toMatch(/inconclusive: .*baresip is not on the PATH.*apt-get install baresip-core/);
});
