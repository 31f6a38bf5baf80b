import { describe, expect, test } from 'vitest';
import { collected } from '../harness/api.ts';
import { profileIds, runSuite } from '../harness/suites.ts';
import { mute } from '../harness/tap.ts';

// Each file under faults/ maps a procedure's id to UEs that are wrong in one way: { wrong, ue, rule or tag, text?, only?, options? }.
const faults = Object.values(import.meta.glob('./faults/*.ts', { eager: true })).flatMap((file) =>
  Object.entries(file.default),
);

const faultsOf = (id) =>
  faults
    .filter(([procedure]) => id === procedure || id.startsWith(`${procedure}-`))
    .flatMap(([, list]) => list)
    .filter(({ only }) => !only || id.endsWith(`-${only}`));

const needsEsp = (id) => collected.get(id).variant.definition.needs?.includes('esp');

test.each(profileIds.filter(needsEsp))('%s is not applicable on loopback, and names the lab', async (id) => {
  const { verdict, reason } = await runSuite(id);
  expect(verdict).toBe('not-applicable');
  expect(reason).toContain('vitest-ims lab');
});

describe.each(profileIds.filter((id) => !needsEsp(id)))('%s', (id) => {
  test('passes the reference UE, with no warning', async () => {
    const { verdict, error, warnings } = await runSuite(id);
    expect(error).toBeUndefined();
    expect(warnings).toEqual([]);
    expect(verdict).toBe('pass');
  });

  test('does not pass a mute UE', async () => {
    expect((await runSuite(id, mute())).verdict).toMatch(/^(fail|inconclusive)$/);
  });

  test('has a UE that fails it', () => {
    expect(faultsOf(id)).not.toEqual([]);
  });

  for (const { wrong, ue, rule, tag, text, options } of faultsOf(id)) {
    test(`fails a UE that ${wrong}`, async () => {
      const { verdict, error, failures } = await runSuite(id, ue(), options);
      expect(verdict, error?.message).toBe('fail');
      const isNamed = (found) =>
        tag ? found.tags.includes(tag) : rule instanceof RegExp ? rule.test(found.rule) : found.rule === rule;
      const named = failures.find(isNamed);
      expect(named, error.message).toBeDefined();
      expect(error.message).toContain(named.rule);
      if (text) expect(error.message).toContain(text);
    });
  }
});
