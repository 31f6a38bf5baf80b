import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expandEspKeys, sealEsp } from '../../matchers/auth/esp.ts';
import { writeEspKeys, writePcapng } from '../../matchers/capture/write.ts';
import { Trace } from '../../matchers/trace/trace.ts';
import { checkCapture } from '../../plugin/check-capture.ts';
import { folderWith } from '../harness/project.ts';
import { profileIds } from '../harness/suites.ts';
import { broken, ip, register, udp } from '../matchers/capture/packets.ts';
import { callOver, sentByUe } from '../matchers/capture/runs.ts';
import { useNetwork } from './esp/network.ts';

const { runSuite } = useNetwork();

const settings = [
  ...['ip', 'udp', 'tcp'].map((layer) => `${layer}.check_checksum`),
  'esp.enable_encryption_decode',
  'esp.enable_authentication_check',
];
const fields = ['sip.CSeq', 'frame.time_epoch', 'frame.comment', '_ws.malformed', 'tcp.analysis.flags', 'esp.icv_good'];
const checksums = ['ip', 'udp', 'tcp'].map((layer) => `${layer}.checksum.status`);

/** The packets as tshark sees them, none of which may be malformed. */
function dissect(trace) {
  const folder = folderWith({ 'trace.pcapng': Buffer.from(writePcapng(trace)), esp_sa: writeEspKeys(trace) });
  const args = [
    ...['-r', join(folder, 'trace.pcapng'), '-T', 'fields'],
    ...settings.flatMap((name) => ['-o', `${name}:TRUE`]),
    ...[...fields, ...checksums].flatMap((name) => ['-e', name]),
  ];
  const env = { ...process.env, WIRESHARK_CONFIG_DIR: folder };
  const rows = execFileSync('tshark', args, { env, encoding: 'utf8', stdio: 'pipe' }).split('\n').slice(0, -1);
  return rows.map((row) => {
    const [cseq, time, comment, malformed, flags, icv, ...sums] = row.split('\t');
    expect([malformed, flags], row).toEqual(['', '']);
    if (!icv) expect(sums, row).not.toContain('0');
    return { cseq, time: Number(time), comment, icv };
  });
}

const cseqs = (packets) => packets.map(({ cseq }) => cseq).filter(Boolean);
const messagesOf = ({ entries }) => entries.flatMap(({ message }) => message?.header('cseq') ?? []);

test.each(['udp', 'tcp', 'ws'].flatMap((transport) => ['::1', '127.0.0.1'].map((address) => [transport, address])))(
  'tshark finds the messages of a call over %s on %s',
  async (transport, address) => {
    const trace = await callOver(transport, address);
    const packets = dissect(trace);
    expect(cseqs(packets)).toEqual(messagesOf(trace));
    expect(packets[0].comment.includes('plain SIP')).toBe(transport === 'ws');
  },
);

test('neither the ports nor what is not SIP spoil the messages', () => {
  const trace = new Trace();
  let cseq = 0;
  for (const transport of ['udp', 'tcp']) {
    for (const port of [53, 80, 443, 2152, 5060, 5061, 10001, 37008, 44818, 50000]) {
      const ends = { source: { address: '::1', port: 40000 }, destination: { address: '::1', port } };
      const wire = { transport, ...ends, protection: { kind: 'none' } };
      const send = (text, remark?) =>
        trace.record({ from: 'ue', bytes: Buffer.from(text), time: cseq / 4, wire }, remark);
      send('\x16\x03garbage');
      send('\r\n\r\n', { kind: 'service', label: 'keep-alive' });
      send(register({ cseq: ++cseq }).replace('Length: 0', 'Length: 500'));
      send(register({ cseq: ++cseq }));
    }
  }
  const packets = dissect(trace);
  expect(cseqs(packets)).toEqual(messagesOf(trace));
  expect(packets.map(({ time }) => time)).toEqual(trace.entries.map(({ time }) => time));
});

test('tshark opens ESP with the keys that are written', () => {
  const trace = new Trace();
  const session = { ck: Buffer.alloc(16, 'ck-and-more'), ik: Buffer.alloc(16, 'ik') };
  for (const [i, ealg] of ['aes-cbc', 'des-ede3-cbc', 'null'].entries()) {
    const sa = { spi: 300 + i, source: '192.0.2.7', destination: '192.0.2.1', ealg };
    const keys = expandEspKeys({ ...sa, alg: i ? 'hmac-md5-96' : 'hmac-sha-1-96' }, session);
    trace.espKeys.push(keys);
    trace.frames.push({ time: 0, bytes: ip(50, sealEsp(keys, 1, { protocol: 17, payload: udp(register()) })) });
  }
  expect(dissect(trace)).toMatchObject(new Array(3).fill({ cseq: '1 REGISTER', icv: '1' }));
});

test.each(profileIds.filter((id) => /^UE-(RG-.*|SE-B-2)-AKA$/.test(id)))(
  'check reads the file of %s under real ESP, with its keys, and finds nothing broken',
  async (id) => {
    const { verdict, session } = await runSuite(id);
    expect(verdict).toBe('pass');
    const result = await checkCapture(writePcapng(session.trace), { espKeys: writeEspKeys(session.trace) });
    expect(broken(result)).toEqual([]);
    expect(result.messages).toHaveLength(sentByUe(session.trace).length);
  },
);
