import { chmodSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, projectWith, root } from '../harness/project.ts';
import { profileIds } from '../harness/suites.ts';
import { cli, lab, networkState, runForResults, runLine, vitest } from './lab-harness.ts';
import { manualsCommandUe } from './manuals-driver.ts';
import { descendants, isAlive, proc, startUntil } from './processes.ts';

const verdictsOf = (results) => Object.fromEntries(results.map(({ id, verdict }) => [id, verdict]));

/** A project whose one profile registers, and prints what the trace holds. */
function printingProject(options) {
  const spec = `
    import { profile } from 'vitest-ims';
    profile({ id: 'PRINT', title: 'registers', auth: '${options.ue ? 'digest' : 'aka'}' }, async ({ core, ue }) => {
      await core.preamble.register(ue);
      const entries = core.trace.entries.map(({ remark, message, wire, bytes }) => ({
        label: remark?.label ?? message.method ?? message.status,
        wire,
        text: message && Buffer.from(bytes).toString(),
      }));
      console.log('TRACE' + JSON.stringify(entries));
    });`;
  return projectWith({ 'print.spec.ts': spec }, { options: { suites: false, ...options } });
}

async function traceInLab(options) {
  const { code, output } = await runLine([...lab, ...vitest], { cwd: printingProject(options) });
  expect(code, output).toBe(0);
  return JSON.parse(/^TRACE(.*)/m.exec(output)[1]);
}

describe('profiles', () => {
  test('`npm run lab` passes every profile on the reference UE, under ESP and on the virtual clock', async () => {
    const line = ['npm', 'run', 'lab', '--', '--reporter=default'];
    const { code, output, results } = await runForResults(line, { cwd: root });
    expect(verdictsOf(results), output).toEqual(Object.fromEntries(profileIds.map((id) => [id, 'pass'])));
    expect(results.filter(({ id }) => id.startsWith('UE-'))).toHaveLength(161);
    expect(results.filter(({ run }) => !run.esp || run.clock !== 'virtual')).toEqual([]);
    expect(code).toBe(0);
  });

  test.each([
    ['ra', ['Router Solicitation', 'Router Advertisement']],
    ['dhcpv6', ['DHCPv6 SOLICIT', 'DHCPv6 ADVERTISE', 'DHCPv6 REQUEST', 'DHCPv6 REPLY']],
  ])(
    'after initialisation by %s, messages have the profiles’ addresses, ports and names',
    async (initialisation, labels) => {
      const trace = await traceInLab({ network: { initialisation } });
      expect(trace.slice(0, labels.length).map(({ label }) => label)).toEqual(labels);

      const [first, second] = trace.filter(({ label }) => label === 'REGISTER');
      const notify = trace.find(({ label }) => label === 'NOTIFY');
      const pcscf = (port) => ({ address: '3ffe:501:ffff:100::10', port });
      expect(first.wire).toMatchObject({ source: { address: '3ffe:501:ffff:1000::1000' }, destination: pcscf(5060) });
      expect([second.wire.destination, notify.wire.source]).toEqual([pcscf(10001), pcscf(10002)]);
      expect(notify.text).toMatch(/^Via: SIP\/2.0\/\w+ p\.a1\.under\.test\.com:10001;/m);
    },
  );

  test('baresip finds the P-CSCF by name', async () => {
    const trace = await traceInLab({ ue: 'baresip' });
    const at = trace.findIndex(({ label }) => label === 'REGISTER');
    expect(trace[at].text).toMatch(/^Route: <sip:p\.a1\.under\.test\.com:5060/m);
    expect(trace[at].wire.source.address).toBe('3ffe:501:ffff:1000::1000');
    // The first look-up is that of the initialisation, and baresip’s own come from another port.
    const asking = trace.slice(0, at).filter(({ wire }) => wire?.destination.port === 53);
    expect(new Set(asking.map(({ wire }) => wire.source.port)).size).toBeGreaterThan(1);
  });

  test.each(['baresip', 'linphone', 'twinkle', 'jssip', './command.ts'])('%s passes UE-SE-B-5-DIP', async (ue) => {
    const cwd = projectWith({ 'command.ts': manualsCommandUe() }, { options: { ue } });
    const { output, results } = await runForResults([...lab, ...vitest, 'UE-SE-B-5.spec', '-t', 'DIP'], { cwd });
    expect(verdictsOf(results), output).toEqual({ 'UE-SE-B-5-DIP': 'pass' });
  });
});

describe('the command', () => {
  test.each([
    [['sh', '-c', 'exit 7'], 7, ''],
    [['sh', '-c', 'kill -KILL $$'], 137, ''],
    [['no-such-program'], 127, '`no-such-program` could not be run: it was not found'],
    [['printf', '%s|', 'a b', '$HOME', '--help', ''], 0, 'a b|$HOME|--help||'],
    [[], 2, 'Name the command'],
  ])('%j exits with %i', async (command, code, text) => {
    expect(await runLine([...lab, ...command])).toMatchObject({ code, output: expect.stringContaining(text) });
  });

  test('has no route out, and no resolver but the lab’s', async () => {
    const script = `
      path() { "$0" -p "JSON.parse(process.env.IMS_LAB).namespaces.$1"; }
      nsenter --net=$(path router) sh -c 'ip -brief link | cut -d " " -f 1 | cut -d @ -f 1; ip -4 route show default; ip -6 route show default'
      nsenter --net=$(path ue) sh -c 'cat /etc/resolv.conf; getent hosts p.a1.under.test.com | tr -s " "'`;
    const { output } = await runLine([...lab, 'sh', '-c', script, process.execPath]);
    expect(output.trim().split('\n')).toEqual([
      'lo',
      'to-ue',
      'to-core',
      'nameserver 3ffe:501:ffff:100::40',
      '3ffe:501:ffff:100::10 p.a1.under.test.com',
    ]);
  });

  test.each([
    ['SIGINT', 21],
    ['SIGTERM', 22],
    ['SIGKILL', 'SIGKILL'],
  ])('after %s nothing is left, not even a daemon, and the host never changed', async (signal, code) => {
    const hostState = () => [networkState(), readFileSync('/proc/self/mounts', 'utf8')];
    const [before, tmp] = [hostState(), folderWith()];
    const shell = `setsid sh -c 'trap "" TERM; exec sleep 1000' & exec "$0" -e "$1"`;
    const script = `
      process.on('SIGINT', () => process.exit(21)).on('SIGTERM', () => process.exit(22));
      setInterval(() => console.log('is running'), 50);`;
    const line = [...lab, 'sh', '-c', shell, process.execPath, script];
    // In a terminal, SIGINT would be taken for a Ctrl-C that has reached the command too.
    const { child, exited } = await startUntil('is running', ['setsid', ...line], { env: { TMPDIR: tmp } });

    const started = descendants(child.pid);
    const daemon = started.find((pid) => proc(`${pid}/comm`) === 'sleep\n');
    expect(readlinkSync(`/proc/${daemon}/ns/net`)).not.toBe(readlinkSync('/proc/self/ns/net'));
    expect(hostState()).toEqual(before);

    child.kill(signal);
    expect(await exited).toBe(code);
    await expect.poll(() => started.filter(isAlive), { timeout: 5000 }).toEqual([]);
    expect([hostState(), readdirSync(tmp)]).toEqual([before, []]);
  });

  test('does not build the lab in a network that it did not make', async () => {
    const before = networkState();
    const { code, output } = await runLine([...cli, 'lab', '--inside', 'true']);
    expect([code, output, networkState()]).toEqual([1, expect.stringContaining('only in the namespaces'), before]);
  });
});

/** Making a device node and becoming another user take the machine’s own root. */
const isRealRoot = process.getuid() === 0 && /^\s*0\s+0\s+4294967295/.test(proc('self/uid_map'));

/** Runs as an ordinary user, in a mount namespace whose /dev/net/tun is a private node with this mode. */
function asUser(mode) {
  const script = `mount -t tmpfs none /dev/net && mknod -m ${mode} /dev/net/tun c 10 200 && exec "$@"`;
  return [
    'unshare',
    '--mount',
    'sh',
    '-c',
    script,
    'sh',
    'setpriv',
    '--reuid=65534',
    '--regid=65534',
    '--clear-groups',
  ];
}

describe.skipIf(!isRealRoot)('an ordinary user', () => {
  async function verdictAs(prefix, options = {}) {
    const cwd = projectWith({}, { options });
    chmodSync(cwd, 0o777);
    const line = [...prefix, ...vitest, '--configLoader=runner', 'UE-RG-B-8.spec', '-t', 'UE-RG-B-8-AKA'];
    return runForResults(line, { cwd, writable: cwd, env: { HOME: cwd } });
  }

  test('runs the lab where TUN is open', async () => {
    const { output, results } = await verdictAs([...asUser(666), ...lab]);
    expect(results, output).toMatchObject([{ verdict: 'pass', run: { esp: true } }]);
  });

  test('is told when TUN is closed, and still has loopback', async () => {
    const refused = await runLine([...asUser(600), ...lab, 'true']);
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/Missing: TUN device\.\n.*chmod 666/) });
    const { output, results } = await verdictAs(asUser(600));
    expect(results, output).toMatchObject([{ verdict: 'pass', run: { esp: false } }]);
  });

  test('is told that an interface needs root', async () => {
    const options = { network: { interface: 'lo' }, declaration: { clock: 'real' } };
    const { results } = await verdictAs(asUser(666), options);
    expect(results).toMatchObject([{ verdict: 'inconclusive', reason: expect.stringMatching(/Missing: privilege/) }]);
  });
});

describe('what is missing', () => {
  const withoutNamespaces = [
    ...['unshare', '--user', '--map-root-user', 'sh', '-c'],
    'echo 0 > /proc/sys/user/max_user_namespaces && exec setpriv --bounding-set=-all "$@"',
    'sh',
  ];
  const preloading = (code) => ({ NODE_OPTIONS: `--require=${join(folderWith({ 'first.cjs': code }), 'first.cjs')}` });
  const withoutKoffi = `
    const Module = require('node:module');
    const resolve = Module._resolveFilename;
    Module._resolveFilename = (name, ...rest) => resolve.call(Module, name === 'koffi' ? 'koffi-is-absent' : name, ...rest);`;
  // Only the product is deceived: Vite picks its native packages by the platform.
  const onMacOs = `
    const get = () => (/\\/fixtures\\/|command-line\\.mjs/.test(new Error().stack.split('\\n')[2]) ? 'darwin' : 'linux');
    Object.defineProperty(process, 'platform', { get });`;

  test.each([
    ['Linux', [], onMacOs, /This is darwin/],
    ['koffi', [], withoutKoffi, /npm install koffi/],
    ['namespaces', withoutNamespaces, '', /allow user namespaces/],
  ])('%s: the lab and the doctor say so, and loopback still works', async (name, prefix, preload, remedy) => {
    const options = { cwd: projectWith({}, { options: {} }), env: preloading(preload) };
    const refused = await runLine([...prefix, ...lab, 'echo', 'ran'], options);
    expect(refused).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(remedy) });
    expect(refused.stderr).toContain(`The lab cannot run here. Missing: ${name}`);

    const doctor = await runLine([...prefix, ...cli, 'doctor'], options);
    expect(doctor).toMatchObject({ code: 0, stdout: expect.stringMatching(`- ${name} +missing: needed for the lab`) });

    const { output, results } = await runForResults([...prefix, ...vitest, 'UE-RG-B-8.spec'], options);
    expect(verdictsOf(results), output).toEqual({ 'UE-RG-B-8-AKA': 'pass', 'UE-RG-B-8-DIP': 'pass' });
  });
});
