import assert from 'node:assert/strict';
import { importBuilt } from './built.mjs';
import { busyPackets, captureOf } from './busy-network.mjs';
import { cpuMilliseconds, median } from './side-by-side.mjs';

const { check } = await importBuilt('matchers/index.js');
const { Trace } = await importBuilt('matchers/trace/trace.js');
const { CaptureChecker } = await importBuilt('matchers/capture/checker.js');

const MANY = 30_000;
const FEW = MANY / 10;
const MOST_TIMES = 12;
const ROUNDS = 3;
const CHUNK = 2 ** 16;

/** Records each packet, and judges each message of the UE by the next of `generics`. */
function followTrace(packets, generics) {
  const trace = new Trace();
  for (const packet of packets) {
    const { message } = trace.record(packet);
    if (packet.from === 'ue') assert(check(message, generics.next().value).pass);
  }
}

/** Gives the generic check that each message of the UEs was held against. */
function checkFile(file) {
  const generics = [];
  const checker = new CaptureChecker({}, { onMessage: ({ ruling }) => ruling && generics.push(ruling.generic) });
  for (let at = 0; at < file.length; at += CHUNK) checker.push(file.subarray(at, at + CHUNK));
  checker.end();
  return generics;
}

function secondsFor(work, times) {
  const start = cpuMilliseconds();
  for (let i = 0; i < times; i++) work();
  return (cpuMilliseconds() - start) / 1000 / times;
}

// Both sizes run in one warm process, since the start of a process would flatter the ratio.
function growthRow(place, packets, workOn) {
  const [few, many] = [workOn(packets.slice(0, FEW)), workOn(packets)];
  secondsFor(few, 3);
  const rounds = Array.from({ length: ROUNDS }, () => ({ short: secondsFor(few, 3), long: secondsFor(many, 1) }));
  const [short, long] = [median(rounds.map((each) => each.short)), median(rounds.map((each) => each.long))];
  return {
    work: `Judging ${MANY.toLocaleString('en')} messages in one ${place}`,
    beside: `${FEW.toLocaleString('en')} messages`,
    ours: `${long.toFixed(2)} s`,
    theirs: `${short.toFixed(2)} s`,
    ratio: `${(long / short).toFixed(1)} times the time`,
    target: `at most ${MOST_TIMES} times`,
    met: long / short <= MOST_TIMES,
  };
}

export default async function () {
  // One UE has them all, so that its history is as long as can be.
  const packets = await busyPackets(MANY, 1);
  const generics = checkFile(captureOf(packets));
  return [
    growthRow('trace', packets, (some) => () => followTrace(some, generics.values())),
    growthRow('capture', packets, (some) => checkFile.bind(undefined, captureOf(some))),
  ];
}
