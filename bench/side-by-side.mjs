import { Bench } from 'tinybench';

const ROUNDS = 7;
/** JsSIP’s parser takes seconds to reach its full speed. */
const WARMUP_MILLISECONDS = 3000;
const TURN_MILLISECONDS = 150;

/** Unlike the time on the wall, it leaves out what other programs do. */
export function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** How many of the inputs each piece of work takes in a second of CPU time. They take turns, and the median counts. */
export function ratesOf(inputs, ...works) {
  const rounds = Array.from({ length: ROUNDS }, (_, round) => {
    const warmup = { warmup: round === 0, warmupTime: WARMUP_MILLISECONDS, warmupIterations: 1 };
    const bench = new Bench({ ...warmup, time: TURN_MILLISECONDS, iterations: 1, now: cpuMilliseconds, throws: true });
    for (const [i, work] of works.entries()) bench.add(String(i), () => inputs.map(work).length, { async: false });
    return bench.runSync().map(({ result }) => (1000 * inputs.length) / result.latency.mean);
  });
  return works.map((_, i) => median(rounds.map((rates) => rates[i])));
}

function perSecond(rate) {
  return `${Number(rate.toPrecision(3)).toLocaleString('en')} a second`;
}

/** A row for two rates. Without `least` it only informs. */
export function rateRow({ work, beside, least }, [ours, theirs]) {
  const target = least === 1 ? 'at least as fast' : `at least ${least} times faster`;
  return {
    work,
    beside,
    ours: perSecond(ours),
    theirs: perSecond(theirs),
    ratio: `${(ours / theirs).toFixed(1)} times as fast`,
    target: least ? target : 'none',
    met: ours / theirs >= (least ?? 0),
  };
}
