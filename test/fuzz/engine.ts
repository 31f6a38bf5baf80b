import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createContext, Script } from 'node:vm';
import { Dice } from './mutate.ts';

const caller = new Script('run()');
const context = createContext();

/** Throws if `run` takes longer. No timer could stop a loop or a regular expression, but a script's timeout does. */
export function withinSeconds(seconds, run) {
  context.run = run;
  return caller.runInContext(context, { timeout: Math.ceil(seconds * 1000) });
}

function describe(error, input, seed, number) {
  const file = join(mkdtempSync(join(tmpdir(), 'ims-fuzz-')), 'input');
  writeFileSync(file, input.bytes ?? '');
  const again = `FUZZ_SEED=${seed} FUZZ_FIRST=${number} FUZZ_CASES=1 repeats it. The input is in ${file}.`;
  return { input, error, file, text: `${again}\n${error.stack}` };
}

/**
 * A target has `make(dice)`, which gives an input with its `bytes`, and `run(input)`, which throws on a fault.
 * One that is `live` returns a promise, and keeps the time limit itself.
 * Case n of a seed is the same input, but for port numbers.
 * Gives the count of cases, and the first case of each distinct fault.
 */
export async function fuzz({ make, run, live }, { seed, first = 0, cases = Infinity, seconds = Infinity, limit }) {
  const end = performance.now() + seconds * 1000;
  const faults = new Map();
  let count = 0;
  for (; count < cases && performance.now() < end; count++) {
    const input = make(new Dice(`${seed} ${first + count}`));
    try {
      await (live ? run(input, limit) : withinSeconds(limit, () => run(input)));
    } catch (error) {
      const place = /^\s+at .*/m.exec(error.stack)?.[0] ?? error.message;
      if (!faults.has(place)) faults.set(place, describe(error, input, seed, first + count));
    }
  }
  return { count, faults: [...faults.values()] };
}
