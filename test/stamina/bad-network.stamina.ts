import { describe, expect, test } from 'vitest';
import { countFrom } from '../harness/counts.ts';
import { profileIds } from '../harness/suites.ts';
import { catalogueOnBadNetwork, declarations } from './bad-network.ts';

const first = countFrom('STAMINA_FIRST_SEED', 1);
const seeds = Array.from({ length: countFrom('STAMINA_SEEDS', 40) }, (_, i) => first + i);
const ids = profileIds.filter((id) => new RegExp(process.env.STAMINA_PROFILES ?? '').test(id));

describe.each(Object.entries(declarations))('on a bad network, the reference UE %s', (name, declaration) => {
  test(`passes the catalogue under ${seeds.length} seeds`, async () => {
    const runs = [];
    for (const seed of seeds) runs.push(await catalogueOnBadNetwork(seed, declaration, ids));
    const passes = runs.reduce((sum, run) => sum + run.passes, 0);
    const wrong = runs.flatMap((run) => run.wrong);
    console.log(`${name}: ${passes} of ${passes + wrong.length} runs pass`);
    expect(wrong.length, wrong.join('\n\n')).toBe(0);
    expect(passes).toBeGreaterThan(0);
  });
});
