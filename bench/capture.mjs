import assert from 'node:assert/strict';
import { busyPackets } from './busy-network.mjs';
import { timeCheck, timed, withCaptureFile } from './check-command.mjs';

const MESSAGES = 100_000;
const UES = 200;
const MOST_MEGABYTES = 500;

export default async function () {
  const packets = await busyPackets(MESSAGES, UES);
  const [ours, theirs] = withCaptureFile(packets, (file) => [
    timeCheck(file, packets),
    timed('tshark', ['-r', file, '-Y', 'sip']),
  ]);
  assert.equal(theirs.stdout.trim().split('\n').length, MESSAGES);
  return [
    {
      work: `\`vitest-ims check\` on a capture of ${MESSAGES.toLocaleString('en')} SIP messages of ${UES} UEs`,
      beside: '`tshark -Y sip` on that file',
      ours: `${ours.seconds.toFixed(1)} s, ${Math.round(ours.megabytes)} MB`,
      theirs: `${theirs.seconds.toFixed(1)} s`,
      ratio: `${(theirs.seconds / ours.seconds).toFixed(1)} times as fast`,
      target: `at least as fast; under ${MOST_MEGABYTES} MB`,
      met: ours.seconds <= theirs.seconds && ours.megabytes < MOST_MEGABYTES,
    },
  ];
}
