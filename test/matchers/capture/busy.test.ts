import { expect, test } from 'vitest';
import { checkCapture } from '../../../plugin/check-capture.ts';
import { down, pcap, register, reply, up } from './packets.ts';

const ues = Array.from({ length: 200 }, (_, i) => [198, 51, 100, i + 1]);

function probe(ue, cseq) {
  return register({ user: `u${ue[3]}`, cseq }).replaceAll('REGISTER', 'OPTIONS');
}

test('a capture that outgrows the memory bound keeps the transactions that are under way', async () => {
  const packets = ues.map((ue) => up(register({ user: `u${ue[3]}` }), ue));
  for (let cseq = 2; cseq < 32; cseq++) {
    packets.push(...ues.map((ue) => down(probe(ue, cseq), ue)));
    packets.push(...ues.map((ue) => up(reply(probe(ue, cseq), '200 OK'), ue)));
  }
  const { messages } = await checkCapture(pcap(packets));
  const answers = messages.filter(({ generic }) => generic === 'generic_200-OPTIONS');
  const unpaired = answers.filter(({ findings }) => findings.some(({ rule }) => rule === 'response-cseq-matches'));
  expect([answers.length, unpaired.length]).toEqual([30 * ues.length, 0]);
}, 60_000);
