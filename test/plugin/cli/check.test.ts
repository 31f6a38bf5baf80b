import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { checkCapture } from '../../../plugin/check-capture.ts';
import { run } from '../../../plugin/cli/check.ts';
import { folderWith } from '../../harness/project.ts';
import { down, pcap, register, reply, up } from '../../matchers/capture/packets.ts';

afterEach(() => vi.restoreAllMocks());

async function check(content, ...args) {
  const file = join(folderWith(content === undefined ? {} : { input: content }), 'input');
  const printed = { stdout: '', stderr: '' };
  const collect = (stream) => (text) => {
    printed[stream] += text;
    return true;
  };
  vi.spyOn(process.stdout, 'write').mockImplementation(collect('stdout'));
  vi.spyOn(process.stdout, 'on').mockReturnThis();
  vi.spyOn(console, 'error').mockImplementation(collect('stderr'));
  const code = await run([file, ...args]);
  return { code, file, ...printed };
}

const brief = register({ expires: 3600 });

test('prints each broken rule and a ladder, and exits with 1', async () => {
  const { code, stdout } = await check(pcap([up(brief), up(brief), down(reply(brief, '200 OK'))], { step: 0.5 }));
  expect(code).toBe(1);
  expect(stdout).toMatch(/✗ MUST {2}register-asks-600000 {2}\[TS24229-5.1-40\][\s\S]*in REGISTER at packet 1 /);
  expect(stdout).toMatch(/REGISTER ─+▶│ ✗ repeated 1×.*\n.*◀─── 200 OK/);
  expect(stdout).toContain('pass --standard sip');
});

test('exits with 0 when no MUST is broken', async () => {
  expect(await check(brief, '--standard', 'sip')).toMatchObject({ code: 0, stderr: '' });
});

test('--json prints what checkCapture returns', async () => {
  const { code, stdout, file } = await check(pcap([up(brief), up(register({ user: 'b' }))]), '--json');
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toEqual(await checkCapture(file));
  expect(JSON.parse(stdout)).toMatchObject({ version: 1, messages: [{ source: '192.0.2.7' }, {}] });
});

test.each([[[]], [['--json']]])('text from the UE stays text with %j', async (args) => {
  const nasty = '\x1b[2J\u009b\u202e';
  const hostile = brief.replace('sip:ims.test SIP', `sip:${nasty} SIP`).replace('Supported: ', `Supported: ${nasty}`);
  const { stdout } = await check(pcap([up(hostile), down(reply(brief, `403 ${nasty}`))]), ...args);
  expect(stdout).toContain('x1b[2J');
  for (const character of '\x1b\u009b\u202e') expect(stdout).not.toContain(character);
});

test.each([
  [undefined, [], 'there is no such file'],
  ['', [], 'The file is empty'],
  ['Dear Sir', [], 'not pcap, not pcapng, and not text with a SIP message'],
  [Buffer.from('1f8b0800', 'hex'), [], 'gzip'],
  [pcap([]).subarray(0, 20), [], 'cut short'],
  [pcap([up(brief)], { link: 127 }), [], 'link type 127'],
  [brief, ['--ue', 'phone'], 'not an IP address'],
  [brief, ['--standard', '3gpp'], 'ims or sip'],
  [brief, ['--k', '00'.repeat(16)], 'go together'],
  [brief, ['--k', 'secret', '--op', '00'.repeat(16)], 'K has to be 32 hexadecimal digits'],
  [brief, ['--esp-keys', import.meta.filename], 'Line 1 of the ESP keys'],
  [brief, ['second'], 'Name one file'],
])('exits with 2 and names the cause: %#', async (content, args, cause) => {
  expect(await check(content, ...args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(cause) });
});
