import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unpack } from '../../plugin/report/record.ts';
import { projectWith, run, runVitest } from '../harness/project.ts';

const options = [
  '-n',
  // Two profiles send SIP/9.8, which Wireshark would otherwise show as data.
  ['-o', 'sip.strict_sip_version:FALSE'],
  // A port that one test's SDP names may be the next test's SIP port.
  ['-o', 'sdp.establish_conversation:FALSE'],
  ['-T', 'fields', '-e', 'frame.section_number', '-e', 'sip.CSeq', '-e', '_ws.malformed'],
].flat();

test('tshark reads every capture of a full run, and counts the SIP messages of its trace', async () => {
  const project = projectWith({}, { options: {} });
  const { code, output, tests } = await runVitest(project);
  expect(code, output).toBe(0);
  const ran = tests.filter(({ ims }) => ims.run);
  expect(ran).toHaveLength(161);

  // pcapng files may be joined end to end, each as a section, which spares 160 starts of tshark.
  const joined = join(project, 'joined.pcapng');
  writeFileSync(
    joined,
    Buffer.concat(ran.map(({ ims }) => readFileSync(join(project, 'ims-report', `${ims.id}.pcapng`)))),
  );
  const read = await run('tshark', ['-r', joined, ...options]);
  expect(read.code, read.stderr).toBe(0);
  const rows = read.stdout.split('\n').map((row) => row.split('\t'));

  for (const [i, { ims, imsRecord }] of ran.entries()) {
    const own = rows.filter(([section]) => Number(section) === i + 1);
    const messages = unpack(imsRecord).trace.entries.flatMap(({ message }) => message ?? []);
    expect(
      own.flatMap(([, cseq]) => cseq || []),
      ims.id,
    ).toEqual(messages.map((message) => message.header('CSeq')));
    expect(
      own.flatMap(([, , fault]) => fault || []),
      ims.id,
    ).toEqual([]);
  }
});
