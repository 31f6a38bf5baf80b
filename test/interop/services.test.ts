import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { links } from '../../fixtures/net/lab/addresses.ts';
import { ip } from '../../fixtures/net/lab/ip.ts';
import { wireCore, wireInterface, wireUe } from '../../fixtures/net/lab/wiring.ts';
import { Namespace } from '../../fixtures/net/linux/namespace.ts';
import { startServices } from '../../fixtures/net/services/services.ts';
import { standBy } from '../../fixtures/net/services/standby.ts';
import { writePcapng } from '../../matchers/capture/write.ts';
import { labelOf } from '../../matchers/trace/ladder.ts';
import { Trace } from '../../matchers/trace/trace.ts';
import { bundleCommandLine } from '../../scripts/command-line.mjs';

const DNS = '3ffe:501:ffff:100::40';
const PCSCF = '3ffe:501:ffff:100::10';
const run = promisify(execFile);
const folder = mkdtempSync(join(tmpdir(), 'ims-services-'));
const [core, router, ue] = [Namespace.create(), Namespace.create(), Namespace.create()];
const plan = {
  initialisation: 'ra',
  domain: 'under.test.com',
  ports: { udp: 5060, tcp: 5060 },
  core,
  router: { namespace: router, interface: links.ue },
  ue: { namespace: ue, interface: links.router },
};

beforeAll(async () => {
  await wireCore(core, router);
  await wireUe(ue, router);
});

afterAll(() => {
  for (const namespace of [core, router, ue]) namespace.close();
  rmSync(folder, { recursive: true });
});

const onUe = async (program, ...args) => (await ue.run(() => run(program, args, { timeout: 20_000 }))).stdout;
const dig = async (...args) => (await onUe('dig', '-r', `@${DNS}`, ...args)).trim();

function namespaceOfTest() {
  const namespace = Namespace.create();
  onTestFinished(() => namespace.close());
  return namespace;
}

async function serve(changes = {}) {
  const services = await startServices({ ...plan, ...changes });
  const trace = new Trace();
  services.record(trace, { now: () => 0 });
  onTestFinished(() => services.close());
  return { services, trace, labels: () => trace.entries.map(labelOf) };
}

/** Wireshark reads each packet as the protocol that its label names, with right checksums and nothing malformed. */
async function expectSound(trace) {
  const file = join(folder, 'trace.pcapng');
  writeFileSync(file, writePcapng(trace));
  const fields = ['_ws.col.Protocol', '_ws.malformed', '_ws.expert.message'].flatMap((field) => ['-e', field]);
  const filter = '!(_ws.malformed || _ws.expert.severity >= warning)';
  const { stdout } = await run('tshark', [
    '-n',
    '-r',
    file,
    '-o',
    'udp.check_checksum:TRUE',
    '-Y',
    filter,
    '-T',
    'fields',
    ...fields,
  ]);
  const protocols = stdout
    .trim()
    .split('\n')
    .map((line) => line.split('\t')[0]);
  expect(protocols.sort()).toEqual(
    trace.entries.map((entry) => labelOf(entry).split(' ')[0].replace('Router', 'ICMPv6')).sort(),
  );
}

/** Runs dhclient until its script is called for `reason`, and gives the variables of that call. */
async function dhclient(reason, flags = [], namespace = ue) {
  const [script, config, leases, told] = ['script', 'conf', 'leases', reason].map((name) => join(folder, name));
  writeFileSync(script, `#!/bin/sh\nenv > ${folder}/env && mv ${folder}/env ${folder}/$reason\n`, { mode: 0o755 });
  writeFileSync(
    config,
    'request dhcp6.name-servers, dhcp6.domain-search, dhcp6.sip-servers-names, dhcp6.sip-servers-addresses;',
  );
  writeFileSync(leases, '', { flag: 'a' });
  rmSync(told, { force: true });
  const args = ['-6', '-d', '--no-pid', '-sf', script, '-cf', config, '-lf', leases, ...flags, links.router];
  const child = namespace.run(() => spawn('dhclient', args, { stdio: 'ignore' }));
  const closed = once(child, 'close');
  try {
    await vi.waitUntil(() => existsSync(told), { timeout: 15_000 });
    if (flags.includes('-r')) await closed;
  } finally {
    child.kill();
    await closed;
  }
  return Object.fromEntries(
    readFileSync(told, 'utf8')
      .split('\n')
      .map((line) => line.split('=')),
  );
}

describe('Debian’s clients', () => {
  const configuration = {
    new_dhcp6_name_servers: DNS,
    new_dhcp6_domain_search: 'under.test.com.',
    new_dhcp6_sip_servers_names: 'p.a1.under.test.com.',
    new_dhcp6_sip_servers_addresses: PCSCF,
  };

  test('dhclient gets the UE’s address, and confirms, renews, rebinds and releases it', async () => {
    const { trace, labels } = await serve({ initialisation: 'dhcpv6' });
    const leased = { ...configuration, new_ip6_address: '3ffe:501:ffff:1000::1000' };
    const leases = join(folder, 'leases');
    const hasten = (times) =>
      writeFileSync(leases, readFileSync(leases, 'utf8').replace(/renew \d+;\s+rebind \d+;/g, times));

    expect(await dhclient('BOUND6')).toMatchObject(leased);
    expect(labels()).toEqual(['SOLICIT', 'ADVERTISE', 'REQUEST', 'REPLY'].map((type) => `DHCPv6 ${type}`));
    hasten('renew 1; rebind 1000;');
    expect(await dhclient('RENEW6')).toMatchObject(leased);
    hasten('renew 1; rebind 1;');
    expect(await dhclient('REBIND6')).toMatchObject(leased);
    await dhclient('RELEASE6', ['-r']);

    for (const type of ['CONFIRM', 'RENEW', 'REBIND', 'RELEASE'])
      expect(labels().join()).toContain(`${type},DHCPv6 REPLY`);
    await expectSound(trace);
  });

  test('a device on an interface gets the advertisement, a lease and the records', async () => {
    const [hosts, r1, machine, device] = Array.from({ length: 4 }, namespaceOfTest);
    machine.run(() =>
      ip(
        `link add name wire index 70 type veth peer name ${links.router} index 71 netns ${device.path}`,
        'link set wire up',
      ),
    );
    const addresses = ['fe80::77', '3ffe:501:ffff:1000::1000'].map(
      (each) => `address add ${each}/64 dev ${links.router} nodad`,
    );
    device.run(() => ip(`link set ${links.router} addrgenmode none`, `link set ${links.router} up`, ...addresses));
    await wireCore(hosts, r1);
    await machine.run(() => wireInterface('wire', r1));
    await serve({
      initialisation: 'dhcpv6',
      core: hosts,
      router: { namespace: r1, interface: links.ue },
      ue: undefined,
    });
    rmSync(join(folder, 'leases'), { force: true });

    expect(await dhclient('BOUND6', [], device)).toMatchObject({ new_ip6_address: '3ffe:501:ffff:1000::1000' });
    // The device has no route but the one that R1 advertised.
    const { stdout } = await device.run(() => run('dig', ['-r', `@${DNS}`, '+short', 'p.a1.under.test.com', 'AAAA']));
    expect(stdout).toBe(`${PCSCF}\n`);
  });

  test('dhclient learns the P-CSCF without a lease', async () => {
    const { trace, labels } = await serve();

    expect(await dhclient('RENEW6', ['-S'])).toMatchObject(configuration);
    expect(labels()).toEqual(['DHCPv6 INFORMATION-REQUEST', 'DHCPv6 REPLY']);
    await expectSound(trace);
  });

  test.each([
    ['ra', 'No', 'Yes'],
    ['dhcpv6', 'Yes', 'No'],
  ])('rdisc6 sees the advertisement for %s', async (initialisation, managed, autonomous) => {
    const { trace, labels } = await serve({ initialisation });
    const seen = (await onUe('rdisc6', '-1', '-n', links.router)).replace(/ *: +/g, ': ');

    for (const line of [
      `Stateful address conf.: ${managed}`,
      'Stateful other conf.: Yes',
      'Prefix: 3ffe:501:ffff:1000::/64',
      `Autonomous address conf.: ${autonomous}`,
      `Recursive DNS server: ${DNS}`,
      'from fe80::1',
    ])
      expect(seen).toContain(line);
    expect(labels()).toEqual(['Router Solicitation', 'Router Advertisement']);
    await expectSound(trace);
  });

  test.each(['+notcp', '+tcp'])('dig %s gets the records', async (transport) => {
    const { trace, labels } = await serve();
    const short = (name, type) => dig(transport, '+short', name, type);

    expect(await short('under.test.com', 'NAPTR')).toBe(
      '10 50 "s" "SIP+D2U" "" _sip._udp.under.test.com.\n20 50 "s" "SIP+D2T" "" _sip._tcp.under.test.com.',
    );
    expect(await short('_sip._udp.under.test.com', 'SRV')).toBe('0 0 5060 p.a1.under.test.com.');
    expect(await short('p.a1.under.test.com', 'AAAA')).toBe(PCSCF);
    expect(await onUe('dig', '-r', '@192.0.2.40', transport, '+short', 'p.a1.under.test.com')).toBe('192.0.2.10\n');
    expect(await dig(transport, 'nooooode.under.test.com')).toContain('status: NXDOMAIN');
    expect(await dig(transport, 'other.example')).toContain('status: REFUSED');
    expect(labels().slice(4, 6)).toEqual(['DNS AAAA p.a1', 'DNS answer']);
    await expectSound(trace);
  });
});

describe('a UE without an IP stack', () => {
  test.each([
    ['ra', ['Router Solicitation', 'Router Advertisement']],
    ['dhcpv6', ['DHCPv6 SOLICIT', 'DHCPv6 ADVERTISE', 'DHCPv6 REQUEST', 'DHCPv6 REPLY']],
  ])('is initialised by %s', async (initialisation, steps) => {
    const { services, trace, labels } = await serve({ initialisation, domain: 'ims.example' });
    await services.initialiseUe();

    expect(labels()).toEqual([...steps, 'DNS AAAA p.a1', 'DNS answer']);
    await expectSound(trace);
  });

  test('is told of a link that is down, and the services outlive that', async () => {
    const [near, far, other] = Array.from({ length: 3 }, namespaceOfTest);
    await wireCore(other, far);
    await wireUe(near, far);
    const cut = await startServices({
      ...plan,
      core: other,
      router: { ...plan.router, namespace: far },
      ue: { ...plan.ue, namespace: near },
    });
    onTestFinished(() => cut.close());
    far.run(() => ip(`link set ${links.ue} down`));

    await expect(cut.initialiseUe()).rejects.toThrow('The UE’s Router Solicitation got no answer in 5 tries.');
    far.run(() => ip(`link set ${links.ue} up`, `address add 3ffe:501:ffff:1000::1/64 dev ${links.ue} nodad`));
    await expect(cut.initialiseUe()).resolves.toBeUndefined();
  });
});

describe('outside a test', () => {
  test('the standby steps aside, comes back with the test’s domain, and withdraws the router', async () => {
    const accept = (value) => ue.run(() => writeFileSync(`/proc/sys/net/ipv6/conf/${links.router}/accept_ra`, value));
    const routes = () => onUe('ip', '-6', 'route', 'show', 'default', 'proto', 'ra');
    accept('1');
    onTestFinished(() => accept('0'));
    const standby = await standBy(plan);

    await expect.poll(routes).toContain('fe80::1');
    expect(await onUe('ip', '-6', 'address')).toContain('3ffe:501:ffff:1000:0:ff:fe00:1000/64');
    expect(await dig('+short', 'p.a1.under.test.com', 'AAAA')).toBe(PCSCF);
    const services = await startServices({ ...plan, domain: 'ims.example' });
    expect(await dig('p.a1.under.test.com')).toContain('status: REFUSED');
    await services.close();
    expect(await dig('+short', 'p.a1.ims.example', 'AAAA')).toBe(PCSCF);
    await standby.close();
    await expect.poll(routes).toBe('');
  });

  test('`vitest-ims lab` answers dig and rdisc6', async () => {
    const enter = 'nsenter --net="$(node -p "JSON.parse(process.env.IMS_LAB).namespaces.ue")"';
    const script = `dig -r +short @${DNS} p.a1.under.test.com AAAA && ${enter} rdisc6 -1 -q ${links.router}`;
    const { stdout } = await run(process.execPath, [bundleCommandLine(), 'lab', '--', 'sh', '-c', script]);

    expect(stdout).toBe(`${PCSCF}\n3ffe:501:ffff:1000::/64\n`);
  });
});

test('a missing interface and a taken port are named', async () => {
  await expect(startServices({ ...plan, router: { namespace: router, interface: 'eth9' } })).rejects.toThrow(
    'The interface eth9 cannot be used',
  );
  await serve();
  await expect(startServices(plan)).rejects.toThrow(`DNS cannot listen on port 53 of ${DNS}`);
});
