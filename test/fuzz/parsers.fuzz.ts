import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { countFrom } from '../harness/counts.ts';
import { fuzz } from './engine.ts';
import { targets } from './targets.ts';

const seed = process.env.FUZZ_SEED || randomBytes(4).toString('hex');
const cases = countFrom('FUZZ_CASES');
const budget = {
  seed,
  first: countFrom('FUZZ_FIRST', 0),
  cases,
  seconds: countFrom('FUZZ_SECONDS', cases ? Number.POSITIVE_INFINITY : 60) / targets.length,
  limit: countFrom('FUZZ_LIMIT', 2),
};

test.each(targets)('%s', async (name, target) => {
  const { count, faults } = await fuzz(target, budget);
  console.log(`${name}: ${count} cases of seed ${seed}`);
  expect(faults.length, faults.map(({ text }) => text).join('\n\n')).toBe(0);
  expect(count).toBeGreaterThan(0);
});
