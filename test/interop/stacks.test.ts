import { describe, expect, test, vi } from 'vitest';
import { bundledDrivers } from '../../fixtures/ue/drivers/bundled.ts';
import { projectWith, runVitest } from '../harness/project.ts';
import { profileIds, runSuite } from '../harness/suites.ts';
import { expectedOf, stacks } from './stacks-expected.ts';

/** A stack on the real clock mostly waits, so many of it run at once. On a faster clock they would hold each other up. */
const onRealClock = ['twinkle'];
vi.setConfig({ maxConcurrency: 24 });

for (const stack of stacks) {
  describe(stack, () => {
    test('its table has each profile once, and no other', () => {
      expect(
        expectedOf(stack)
          .map(({ id }) => id)
          .sort(),
      ).toEqual([...profileIds].sort());
    });

    const check = async (id) => {
      // A missing program makes its declaration throw.
      const { verdict, failures, error, reason } = await runSuite(id, await bundledDrivers[stack]());
      const expected = expectedOf(stack).find((row) => row.id === id);
      const rules = [...new Set(failures.map(({ rule }) => rule))].sort();
      expect({ verdict, rules }, error?.message ?? reason).toEqual({
        verdict: expected?.verdict,
        rules: [...(expected?.rules ?? [])].sort(),
      });
    };
    (onRealClock.includes(stack) ? test.concurrent : test).each(profileIds)('%s', check);
  });
}

test('through the plugin, linphone fails UE-SR-B-10-DIP on the scaled clock, and says why', async () => {
  const project = projectWith({}, { options: {} });
  const { code, output, tests } = await runVitest(project, ['UE-SR-B-10.spec'], { IMS_UE: 'linphone' });
  expect(code, output).toBe(1);
  expect(output).toContain('expected 482, received 486');
  const { ims } = tests.find(({ ims }) => ims.id === 'UE-SR-B-10-DIP');
  expect(ims).toMatchObject({ verdict: 'fail', run: { ue: 'linphone', clock: 'scaled' } });
});
