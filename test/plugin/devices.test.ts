import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { withDevicePorts } from '../../plugin/seats.ts';
import { settle } from '../../plugin/settings.ts';
import { Stages } from '../../plugin/stages.ts';
import { deviceNetwork } from '../harness/ports.ts';
import { folderWith, projectWith, root, runVitest } from '../harness/project.ts';
import { openStage } from '../harness/run.ts';

test('a device has fixed ports, and each of a list its own', () => {
  expect(withDevicePorts({})).toEqual({ port: 5060, protectedPort: 10001 });
  const own = { ue: 'baresip', network: { port: 6000 }, subscriber: { opc: '1'.repeat(32) } };
  const options = { ue: ['reference', 'reference', own], subscriber: { password: 'p', op: '2'.repeat(32) } };
  const { devices, declaration } = settle(options, '.', {});
  expect(declaration.device).toBe(true);
  expect(devices.map(({ network }) => `${network.port} ${network.protectedPort}`)).toEqual([
    '5060 10001',
    '5070 10011',
    '6000 10021',
  ]);
  expect(devices[2].subscriber).toMatchObject({ password: 'p', opc: '1'.repeat(32), op: undefined });
  expect(settle(options, '.', { IMS_UE: 'baresip' })).toMatchObject({ ue: 'baresip', devices: [], declaration: {} });
});

test.each([
  [[], /`ue` in the options is empty/],
  [['reference', 'nope'], /`ue.1` is "nope"/],
  [[{ ue: 'reference', port: 1 }], /`ue.0.port` in the options is unknown/],
  [['reference', { ue: 'reference', network: { port: 5060 } }], /port 5060 is used twice/],
  ['http://[', /not a valid URL/],
])('the option ue: %j is refused', (ue, message) => {
  expect(() => settle({ ue }, '.', {})).toThrow(message);
});

/** Opens two stages, and checks that the second waits for the first. */
async function expectQueue(open) {
  const first = await open();
  const second = open();
  expect(await Promise.race([second, new Promise((resolve) => setTimeout(resolve, 200, 'queued'))])).toBe('queued');
  await first.close();
  await (await second).close();
  return first;
}

test('a fixed port makes files queue', async () => {
  const network = await deviceNetwork();
  await expectQueue(() => openStage(undefined, { network }));
});

test('a URL names an HTTP UE, for which files queue', async () => {
  const server = createServer((_, response) =>
    response.setHeader('content-type', 'application/json').end('{ "standard": "sip" }'),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  const settings = settle({}, '.', { IMS_UE: `http://127.0.0.1:${server.address().port}` });
  const stage = await expectQueue(() => new Stages().open(settings));
  expect(stage.declaration.standard).toBe('sip');
});

test('each file takes a device that is free, and a third waits', async () => {
  const ue = [];
  for (const name of ['a', 'b'])
    ue.push({ ue: 'reference', network: await deviceNetwork(), subscriber: { privateId: name } });
  const stages = new Stages();
  onTestFinished(() => stages.closeAll());
  const open = () => stages.open(settle({ ue }, '.', {}));
  const [a, b] = [await open(), await open()];
  const third = open();
  await stages.close(b);
  const seatOf = ({ site, settings }) => [site.ports.unprotected.local.port, settings.subscriber.privateId];
  expect([a, await third].map(seatOf)).toEqual(
    ue.map(({ network, subscriber }) => [network.port, subscriber.privateId]),
  );
});

test.each(['forks', 'threads'])(
  'in %s, the user’s files and the suites take turns at a device, and queue without timing out',
  async (pool) => {
    const [log, tmp] = [join(folderWith(), 'log'), folderWith()];
    const driver = `
      import { appendFileSync, existsSync } from 'node:fs';
      import { referenceUe } from ${JSON.stringify(join(root, 'fixtures/ue/reference/index.ts'))};
      const inner = referenceUe();
      const note = (text) => appendFileSync(${JSON.stringify(log)}, text);
      export default { name: 'phone', declaration: { ...inner.declaration, device: true }, async start(context) {
        note(existsSync(process.env.IMS_RUN_DIR) ? '(' : 'no folder');
        const ue = await inner.start(context);
        return { ...ue, deregister: undefined, async stop() { await ue.stop(); note(')'); } };
      } };`;
    const spec = `
      import { afterAll } from 'vitest';
      import { test } from 'vitest-ims';
      test('registers', ({ core, ue }) => core.preamble.register(ue));
      afterAll(() => new Promise((resolve) => setTimeout(resolve, 1300)), 30000);`;
    const project = projectWith(
      { 'ue.ts': driver, ...Object.fromEntries([...'abcd'].map((name) => [`${name}.test.ts`, spec])) },
      {
        options: { ue: './ue.ts', suites: ['ipv6-ready'], network: await deviceNetwork() },
        test: { pool, testTimeout: 2500, hookTimeout: 2500 },
      },
    );
    const args = ['--maxWorkers=5', '.test.ts', 'UE-SE-B-5.'];
    const { code, output } = await runVitest(project, args, { TMPDIR: tmp });
    expect(code, output).toBe(0);
    expect(readFileSync(log, 'utf8')).toBe('()'.repeat(6));
    expect(output).toMatch(/Postambles that failed.*\n.*still registered.*\n\s+UE-SE-B-5-AKA/);
    expect(readdirSync(tmp).filter((name) => name.startsWith('vitest-ims'))).toEqual([]);
  },
  120_000,
);

test('without a terminal, the manual driver says so', async () => {
  const project = projectWith({}, { options: { ue: 'manual', network: await deviceNetwork() } });
  const { code, output } = await runVitest(project, ['UE-SE-B-5.']);
  expect(code).toBe(1);
  expect(output).toContain('The `manual` driver asks a person, but this run has no terminal.');
});
