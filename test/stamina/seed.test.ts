import { expect, test } from 'vitest';
import { runProfile } from '../../plugin/run-profile.ts';
import { collected } from '../harness/api.ts';
import { openStage } from '../harness/run.ts';
import { profileIds } from '../harness/suites.ts';
import { randomValuesIn } from './random-values.ts';

/** One core serves them all, so that whatever a test leaves behind would show in the next. */
async function valuesOf(ids, seed) {
  const stage = await openStage(undefined, { seed });
  const values = {};
  for (const id of ids) {
    const { variant, body } = collected.get(id);
    const { session } = await runProfile(stage, variant, body);
    if (session) values[id] = session.trace.entries.flatMap(({ bytes }) => randomValuesIn(bytes));
  }
  await stage.close();
  return values;
}

test('a seed repeats the random values of the whole catalogue in any order, and another shares none', async () => {
  const [first, reversed, other] = await Promise.all([
    valuesOf(profileIds, 'one'),
    valuesOf(profileIds.toReversed(), 'one'),
    valuesOf(
      profileIds.filter((id) => id.includes('RG')),
      'two',
    ),
  ]);
  expect(reversed).toEqual(first);
  expect(Object.keys(first).length).toBeGreaterThan(150);
  const used = new Set(Object.values(first).flat());
  for (const kind of ['tag=', 'branch=', 'nonce=', 'cnonce', 'spi-c=', 'Call-ID'])
    expect(
      [...used].some((value) => value.startsWith(kind)),
      kind,
    ).toBe(true);
  expect(
    Object.values(other)
      .flat()
      .filter((value) => used.has(value)),
  ).toEqual([]);
});
