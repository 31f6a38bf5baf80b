import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { fuzz } from './engine.ts';
import { mutateText } from './mutate.ts';
import { targets } from './targets.ts';

const sample = Buffer.from('Via: SIP/2.0/UDP a:5060;branch=z9hG4bK1\r\nCSeq: 1 BYE\r\n');
const make = (dice) => ({ bytes: mutateText(sample, dice, [sample]) });

async function faultsOf(run, options) {
  const { faults } = await fuzz({ make, run }, { seed: 'test', limit: 20, ...options });
  for (const { file } of faults) rmSync(dirname(file), { recursive: true });
  return faults;
}

test('finds a planted crash, and its number repeats it', async () => {
  const run = ({ bytes }) => /CSeq: (\d+)/.exec(bytes)[1];
  const [fault] = await faultsOf(run, { cases: 50 });
  expect(fault.error.name).toBe('TypeError');
  const [again] = await faultsOf(run, { cases: 1, first: Number(/FUZZ_FIRST=(\d+)/.exec(fault.text)[1]) });
  expect(again.input).toEqual(fault.input);
});

test('stops a planted hang', async () => {
  const [fault] = await faultsOf(() => /^(a+)+$/.test(`${'a'.repeat(99)}b`), { cases: 1, limit: 0.05 });
  expect(fault.error.message).toContain('timed out');
});

test.each(targets)('%s stands a few cases', async (_, target) => {
  const { count, faults } = await fuzz(target, { seed: 'test', cases: 10, limit: 20 });
  expect([count, faults.map(({ text }) => text)]).toEqual([10, []]);
});
