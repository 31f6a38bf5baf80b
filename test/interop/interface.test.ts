import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { checkInterface } from '../../fixtures/net/lab/interface.ts';
import { ip } from '../../fixtures/net/lab/ip.ts';
import { Namespace } from '../../fixtures/net/linux/namespace.ts';
import { projectWith, root } from '../harness/project.ts';
import { networkState, runForResults, vitest } from './lab-harness.ts';
import { startUntil } from './processes.ts';

const UE_ADDRESS = '3ffe:501:ffff:1000::1000';
const source = (path) => JSON.stringify(join(root, 'fixtures', path));

/** The reference UE as a device: it shares neither a namespace, nor a clock, nor a count of packets with the core. */
const device = `
  import { execFileSync } from 'node:child_process';
  import { setTimeout } from 'node:timers/promises';
  import { WallClock } from ${source('clock/wall.ts')};
  import { EspHost } from ${source('net/esp/host.ts')};
  import { Flights } from ${source('net/flights.ts')};
  import { Namespace } from ${source('net/linux/namespace.ts')};
  import { referenceUe } from ${source('ue/reference/index.ts')};

  const reference = referenceUe();
  export default {
    name: 'device',
    declaration: { ...reference.declaration, clock: 'real', device: true },
    async start(context) {
      const namespace = Namespace.open(process.env.PHONE);
      const addresses = () => namespace.run(() => execFileSync('ip', ['-6', 'address', 'show', '-tentative']));
      while (!addresses().includes('${UE_ADDRESS}')) await setTimeout(50);
      const host = new EspHost('${UE_ADDRESS}', new Flights(), undefined, namespace);
      const clock = new WallClock(1, (error) => context.crashed(String(error)));
      const ue = await reference.start({ ...context, host, clock });
      const stop = async () => {
        await ue.stop();
        clock.stop();
        await host.close();
        namespace.close();
      };
      return { ...ue, stop };
    },
  };`;

/** A machine whose eth1 is cabled to a phone. The phone’s kernel makes its address from R1’s advertisement. */
async function bench() {
  const [machine, phone] = [Namespace.create(), Namespace.create()];
  onTestFinished(() => [machine, phone].forEach((namespace) => void namespace.close()));
  machine.run(() => {
    ip(`link add name eth1 index 11 type veth peer name wlan0 index 12 netns ${phone.path}`);
    writeFileSync('/proc/sys/net/ipv6/conf/eth1/accept_dad', '0');
    ip('link set lo up', 'link set eth1 up', 'address add 198.18.0.1/24 dev eth1');
  });
  phone.run(() => ip('token set ::1000 dev wlan0', 'link set lo up', 'link set wlan0 up'));
  const state = () => machine.run(networkState);
  await expect.poll(state).toMatch(/inet6 fe80::.*scope link(?!.*tentative)/);
  const project = (files, options) =>
    projectWith(
      { 'device.ts': device, ...files },
      { options: { ue: './device.ts', network: { interface: 'eth1' }, ...options } },
    );
  const hearsRouter = () =>
    phone.run(() => spawnSync('ndisc6', ['-1', '-r2', '-w500', 'fe80::1', 'wlan0']).status === 0);
  const line = ['nsenter', `--net=${machine.path}`, ...vitest];
  return { machine, state, project, hearsRouter, line, env: { PHONE: phone.path } };
}

const refresh = ['UE-RG-B-8.spec', '-t', 'UE-RG-B-8-AKA'];

test('UE-RG-B-8-AKA passes across a veth pair on the real clock, and the machine is as it was', async () => {
  const { state, project, hearsRouter, line, env } = await bench();
  const before = state();
  const { code, output, results } = await runForResults([...line, ...refresh], { cwd: project(), env });
  expect(results, output).toMatchObject([{ id: 'UE-RG-B-8-AKA', verdict: 'pass', run: { clock: 'real', esp: true } }]);
  expect(results[0].run.protocolSeconds).toBeGreaterThan(29);
  expect([code, state(), hearsRouter()]).toEqual([0, before, false]);
});

test.each([
  ['SIGINT', 'threads', 130],
  ['SIGKILL', 'forks', 'SIGKILL'],
])('after %s to Vitest, with %s, R1 leaves the link and the machine is as it was', async (signal, pool, code) => {
  const { state, project, hearsRouter, line, env } = await bench();
  const before = state();
  const spec = `
    import { profile } from 'vitest-ims';
    profile({ id: 'LONG', title: 'waits', auth: 'aka' }, async ({ core, ue }) => {
      await core.preamble.register(ue);
      console.log('is registered');
      await core.wait(3000);
    });`;
  const cwd = project({ 'long.spec.ts': spec }, { suites: false });
  const { child, exited } = await startUntil('is registered', [...line, `--pool=${pool}`], {
    cwd,
    env: { ...env, TMPDIR: cwd },
  });
  expect(hearsRouter()).toBe(true);

  child.kill(signal);
  expect(await exited).toBe(code);
  await expect.poll(state, { timeout: 5000 }).toEqual(before);
  expect(hearsRouter()).toBe(false);
});

test.each([
  ['is absent', 'eth2', [], 'none of that name. This machine has: lo, eth1'],
  ['is down', 'eth1', ['link set eth1 down'], 'ip link set eth1 up'],
  ['is not Ethernet', 'lo', [], 'only Ethernet'],
  ['is in a bridge', 'eth1', ['link add name br0 type bridge', 'link set eth1 master br0'], 'a port of br0'],
])('an interface that %s is refused', async (_, name, commands, reason) => {
  const { machine } = await bench();
  machine.run(() => ip(...commands));
  expect(() => machine.run(() => checkInterface(name))).toThrow(reason);
});

test.each([
  ['a shared link', {}, 'this machine has a default route on it'],
  ['a UE on the virtual clock', { ue: 'reference' }, 'this UE declares the virtual one'],
])('a run with %s is inconclusive', async (_, options, reason) => {
  const { machine, project, line, env } = await bench();
  machine.run(() => ip('route add default via 198.18.0.2'));
  const { code, results } = await runForResults([...line, ...refresh], { cwd: project({}, options), env });
  expect([code, results]).toMatchObject([1, [{ verdict: 'inconclusive', reason: expect.stringContaining(reason) }]]);
});
