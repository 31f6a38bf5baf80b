// Whether other implementations agree with our ESP.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { referenceUe } from '../../../fixtures/ue/reference/index.ts';
import { expandEspKeys, openEsp, readEspHeader } from '../../../matchers/auth/esp.ts';
import { encryptionAlgorithms, integrityAlgorithms } from '../../../matchers/auth/sec-agree.ts';
import { writeEspKeys, writePcapng } from '../../../matchers/capture/write.ts';
import { ends, useNetwork, withHost } from './network.ts';

const { namespaces, runSpec } = useNetwork();
const pairs = integrityAlgorithms.flatMap((alg) => encryptionAlgorithms.map((ealg) => ({ alg, ealg })));
const hex = (bytes) => Buffer.from(bytes).toString('hex');
const underEsp = ({ entries }) => entries.filter(({ wire }) => wire?.protection.kind === 'esp');
const offering = ({ alg, ealg }) => referenceUe({ integrity: [alg], encryption: [ealg] });

/** A registration, and a request whose response is as long as it is: several times the MTU. */
async function exchange({ core, ue }) {
  await core.preamble.register(ue);
  const options = core.request('OPTIONS', { headers: { To: `"${'x'.repeat(5000)}" <${ue.uri ?? 'sip:ue@test'}>` } });
  expect((await core.response(options, 'final')).raw.length).toBeGreaterThan(5000);
}

function expectExchanged({ error, verdict, session }, pair) {
  expect(error).toBeUndefined();
  expect(verdict).toBe('pass');
  const entries = underEsp(session.trace);
  expect(entries.filter(({ original }) => !original).length).toBe(8);
  for (const { wire } of entries) expect(wire.protection).toMatchObject(pair);
}

function tshark(file, fields, options, env) {
  const columns = fields.flatMap((field) => ['-e', field]);
  const text = execFileSync('tshark', ['-r', file, '-T', 'fields', ...columns, ...options], { env, stdio: 'pipe' });
  return `${text}`
    .split('\n')
    .filter(Boolean)
    .map((row) => row.split('\t'));
}

describe.each([6, 4])('Scapy as the ESP of a UE on IPv%i', (family) => {
  let scapy;
  let lines;
  beforeAll(async () => {
    const command = [join(import.meta.dirname, 'scapy-esp.py'), ends.ue[family], ends.core[family]];
    scapy = namespaces.ue.run(() => spawn('/usr/bin/python3', command, { stdio: ['pipe', 'pipe', 'inherit'] }));
    lines = createInterface(scapy.stdout);
    await once(lines, 'line');
  }, 60_000);
  afterAll(() => void scapy.kill());

  /** The reference UE with no SA in its host: Scapy seals all that it sends protected, and opens all that it gets. */
  function throughScapy(host) {
    const order = (value) => scapy.stdin.write(`${JSON.stringify(value)}\n`);
    const listeners = new Map();
    let agreed;
    lines.removeAllListeners('line').on('line', (line) => {
      const { from, to, data } = JSON.parse(line);
      listeners.get(to)({
        transport: 'udp',
        source: { address: ends.core[family], port: from },
        destination: { address: host.address, port: to },
        protection: { kind: 'esp', spi: agreed.local.spiS },
        bytes: Buffer.from(data, 'hex'),
      });
    });
    return {
      protect(sas) {
        agreed = sas;
        const { local, remote, ik, ck } = sas;
        order({ ...local, inbound: local.spiS, outbound: remote.spiS, ik: hex(ik), ck: hex(ck) });
        return () => {};
      },
      async open(options) {
        const port = await host.open(options);
        listeners.set(port.local.port, options.onArrival);
        const send = port.send.bind(port);
        port.send = (bytes, to, transport) =>
          to.port === agreed?.remote.portS
            ? order({ from: port.local.port, to: to.port, data: hex(bytes) })
            : send(bytes, to, transport);
        return port;
      },
    };
  }

  test.each(pairs)('exchanges packets with the core under $alg and $ealg', async (pair) => {
    const driver = withHost(throughScapy, offering(pair));
    expectExchanged(await runSpec(exchange, { driver, family, declaration: { clock: 'real' } }), pair);
  });
});

test.each([
  ['udp', 6],
  ['tcp', 6],
  ['udp', 4],
  ['tcp', 4],
])('tshark decrypts and verifies what was recorded over %s and IPv%i, for all six pairs', async (transport, family) => {
  const folder = mkdtempSync(join(tmpdir(), 'esp-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const traces = [];
  for (const pair of pairs) {
    const seed = `${pair.alg} ${pair.ealg}`;
    const outcome = await runSpec(exchange, { driver: offering(pair), transport, family, seed });
    expectExchanged(outcome, pair);
    traces.push(outcome.session.trace);
  }
  // A pcapng file may have several sections, which spares starting tshark for each pair.
  const file = join(folder, 'all.pcapng');
  writeFileSync(file, Buffer.concat(traces.map(writePcapng)));
  mkdirSync(join(folder, 'wireshark'));
  writeFileSync(join(folder, 'wireshark/esp_sa'), traces.map(writeEspKeys).join(''));
  const preferences = [
    'esp.enable_encryption_decode',
    'esp.enable_authentication_check',
    `${transport}.check_checksum`,
  ];
  const rows = tshark(
    file,
    ['esp.icv_good', `${transport}.checksum.status`, 'sip.CSeq'],
    ['-Y', 'esp', '-d', `${transport}.port==1024-65535,sip`, ...preferences.flatMap((name) => ['-o', `${name}:TRUE`])],
    { ...process.env, XDG_CONFIG_HOME: folder },
  );

  expect(rows.map((row) => row.slice(0, 2))).toEqual(traces.flatMap(({ frames }) => frames.map(() => ['1', '1'])));
  const read = rows.flatMap(([, , cseqs]) => (cseqs ? cseqs.split(',') : []));
  expect(read.sort()).toEqual(
    traces
      .flatMap(underEsp)
      .map(({ message }) => message.header('CSeq'))
      .sort(),
  );
});

test('all 42 ESP packets of a real tablet and its P-CSCF verify', ({ skip }) => {
  skip(!process.env.IMS_CORPUS, 'IMS_CORPUS does not name the folder with ipsec_reg.pcapng');
  const file = join(process.env.IMS_CORPUS, 'ipsec_reg.pcapng');
  const [[challenge]] = tshark(file, ['sip.WWW-Authenticate'], ['-Y', 'frame.number == 404']);
  const ik = Buffer.from(/ik="(\w+)"/.exec(challenge)[1], 'hex');
  const frames = JSON.parse(execFileSync('tshark', ['-r', file, '-Y', 'esp', '-T', 'jsonraw'], { stdio: 'pipe' }));
  const packets = frames.map(({ _source }) => Buffer.from(_source.layers.esp_raw[0], 'hex'));
  const open = (packet, alg) => openEsp(expandEspKeys({ ...readEspHeader(packet), alg, ealg: 'null' }, { ik }), packet);

  const contents = packets.map((packet) => open(packet, 'hmac-md5-96'));
  expect(contents.filter(({ protocol }) => protocol === 6 || protocol === 17).length).toBe(42);
  expect(contents.some(({ payload }) => payload.includes('REGISTER sip:'))).toBe(true);
  expect(packets.filter((packet) => open(packet, 'hmac-sha-1-96').fault === 'icv').length).toBe(42);
});
