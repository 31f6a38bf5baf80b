import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writePcapng } from '../../../matchers/capture/write.ts';
import { checkCapture } from '../../../plugin/check-capture.ts';
import { profileIds, runSuite } from '../../harness/suites.ts';
import { broken, down, ip, pcap, register, reply, udp, up, v6 } from './packets.ts';
import { callOver, sentByUe } from './runs.ts';

const generics = ({ messages }) => messages.map(({ generic }) => generic.replace('generic_', ''));
const call = ['REGISTER', 'Auth_REGISTER', 'SUBSCRIBE', '200-NOTIFY', 'INVITE', 'ACK', 'BYE'];

test('finds nothing broken in the file of any profile that the reference UE passes', async () => {
  let files = 0;
  for (const id of profileIds) {
    const { verdict, session } = await runSuite(id);
    if (verdict !== 'pass') continue;
    const result = await checkCapture(writePcapng(session.trace));
    expect([broken(result), result.warnings], id).toEqual([[], []]);
    expect(result.messages, id).toHaveLength(sentByUe(session.trace).length);
    files++;
  }
  expect(files).toBeGreaterThan(150);
}, 120_000);

test.each(['udp', 'tcp', 'tls', 'ws'])('picks each generic check of a call over %s', async (transport) => {
  const result = await checkCapture(writePcapng(await callOver(transport)));
  expect([generics(result), broken(result)]).toEqual([call, []]);
});

describe.each(['UE-SE-B-2-DIP', 'UE-SE-B-2-AKA', 'UE-SE-B-1-AKA'])('%s, captured on loopback by another tool', (id) => {
  const loopback = [...new Array(15).fill(0), 1];
  const packetOf = ({ bytes, wire }) =>
    ip(17, udp(bytes, wire.source.port, wire.destination.port), { from: loopback, to: loopback });

  test('has its UE told by its ports, and nothing broken wherever the capture starts', async () => {
    const trace = await callOver('udp', '::1', id);
    const { entries } = trace;
    expect((await checkCapture(pcap(entries.map(packetOf)))).messages).toHaveLength(sentByUe(trace).length);
    for (let start = 0; start < sentByUe(trace).at(-1).index; start++) {
      const result = await checkCapture(pcap(entries.slice(start).map(packetOf)));
      expect(broken(result), `from ${start}`).toEqual([]);
    }
  });
});

test('keeps the users of one address apart, and still follows each', async () => {
  const exchange = (options) => [up(register(options)), down(reply(register(options), '200 OK'))];
  const turns = [{ user: 'a' }, { user: 'b' }, { user: 'a', cseq: 2 }, { user: 'b', cseq: 7 }];
  const result = await checkCapture(pcap(turns.flatMap(exchange)));
  expect(generics(result)).toEqual(['REGISTER', 'REGISTER', 're_REGISTER', 're_REGISTER']);
  expect(broken(result)).toEqual(['register-cseq-increments']);
});

test('takes `ue` and `standard`', async () => {
  const other = ip(17, udp(register({ user: 'b', expires: 60 })), { from: v6(7), to: v6(1) });
  const file = pcap([up(register()), other]);
  expect(await checkCapture(file, { ue: '192.0.2.7' })).toMatchObject({ messages: [{}], pass: true });
  expect(await checkCapture(file, { ue: '[2001:DB8:0::7]:5060' })).toMatchObject({ messages: [{}], pass: false });
  expect(await checkCapture(file, { standard: 'sip' })).toMatchObject({ messages: [{}, {}], pass: true });
  await expect(checkCapture(file, { ue: '10.0.0.1' })).rejects.toThrow('SIP came from: 192.0.2.7, 2001:db8::7.');
});

describe('text', async () => {
  const { entries } = await callOver('udp');
  const texts = entries.map(({ message }) => message.toString().replaceAll('From: <', 'From: "Zoë" <'));
  const wire = texts.join('');
  const lf = wire.replaceAll('\r\n', '\n');

  test.each([
    ['wire form', wire],
    ['LF', lf],
    ['CR', lf.replaceAll('\n', '\r')],
    ['a doubled CR', wire.replaceAll('\n', '\r\n')],
    ['a byte-order mark', `\ufeff${lf}`],
    ['no last line end', wire.trimEnd()],
    ['UTF-16', Buffer.from(`\ufeff${wire}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(wire, 'utf16le').swap16()],
    ['indentation', lf.replace(/^/gm, '    ')],
    ['padded lines', lf.replaceAll('\n', '  \n')],
    ['no-break spaces', lf.replaceAll('Expires: ', 'Expires:\u00a0')],
    [
      'a log around it',
      texts.map((text) => `12:00:01 \x1b[32mmessage\x1b[0m: ${text.trimEnd()}\n--end msg--\n`).join('\n'),
    ],
  ])('with %s reads alike', async (_, saved) => {
    const result = await checkCapture(Buffer.from(saved));
    expect([generics(result), broken(result)]).toEqual([call, []]);
    expect(result.messages[0].source).toBe('::1');
  });

  test('keeps a wrong Content-Length', async () => {
    const wrong = lf.replace(/Content-Length: \d+(\n\nv=0)/, 'Content-Length: 9000$1');
    expect(broken(await checkCapture(Buffer.from(wrong)))).toEqual(['content-length-matches-body']);
  });

  test('that is truncated gives the messages before the cut', async () => {
    const result = await checkCapture(Buffer.from(lf.slice(0, lf.indexOf('m=audio') + 3)));
    expect([generics(result), result.warnings]).toEqual([call.slice(0, 4), [expect.stringContaining('truncated')]]);
  });
});

test('judges a real tablet', async ({ skip }) => {
  skip(!process.env.IMS_CORPUS, 'IMS_CORPUS does not name the folder with ipsec_reg.pcapng');
  const { messages, warnings } = await checkCapture(join(process.env.IMS_CORPUS, 'ipsec_reg.pcapng'));
  const options = ['options-response-has-capabilities'];
  const identities = ['request-uri', 'from', 'to'].map((part) => `subscribe-${part}-is-public-id`);
  expect(warnings).toEqual([]);
  expect(messages.map((each) => [each.packet, each.source, each.generic, broken({ messages: [each] })])).toEqual([
    [279, '192.168.101.5', 'generic_REGISTER', ['register-asks-600000']],
    [460, '192.168.101.5', 'generic_Auth_REGISTER', []],
    [681, '192.168.101.5', 'generic_SUBSCRIBE', [...identities, 'allow-events-present']],
    [698, '192.168.101.5', 'generic_200-NOTIFY', []],
    [950, '192.168.101.2', 'generic_200-OPTIONS', [...options, 'allow-lists-options', 'allow-events-present']],
    [
      953,
      '192.168.101.5',
      'generic_200-OPTIONS',
      [...options, 'options-response-describes-media', 'allow-events-present'],
    ],
  ]);
  expect(messages[0].findings.find(({ outcome }) => outcome === 'broken').tags).toContain('TS24229-5.1-40');
});
