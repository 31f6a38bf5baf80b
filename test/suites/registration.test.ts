import { expect, test } from 'vitest';
import { referenceUe } from '../../fixtures/ue/reference/index.ts';
import { collected } from '../harness/api.ts';
import { runSpec } from '../harness/run.ts';
import { profileIds, runSuite } from '../harness/suites.ts';

const group = profileIds.filter((id) => id.startsWith('UE-RG-'));

async function verdicts(ids, declaration) {
  const found = {};
  for (const id of ids) {
    const { verdict, error, warnings } = await runSuite(id, undefined, { declaration });
    if (verdict !== 'not-applicable') found[id] = error?.message ?? warnings[0]?.message ?? verdict;
  }
  return found;
}

const passing = (ids) => Object.fromEntries(ids.map((id) => [id, 'pass']));

test('a plain SIP UE runs the profiles that RFC 3261 can judge', async () => {
  expect(await verdicts(group, { standard: 'sip', auth: ['digest'], features: [] })).toEqual(
    passing([1, 2, 4, 7, 11, 18].map((n) => `UE-RG-B-${n}-DIP`)),
  );
});

test('an IMS UE without the reg event runs all that is not about it', async () => {
  const ids = group.filter((id) => !/-(3|5|6|8|9|22|23|24)-/.test(id));
  expect(await verdicts(group, { features: ['sec-agree'] })).toEqual(passing(ids));
});

test.each([
  ['tcp', /-(?!23|24)\d+-/],
  ['ws', /-DIP/],
])('the group passes over %s', async (transport, applies) => {
  expect(await verdicts(group, { transports: [transport] })).toEqual(passing(group.filter((id) => applies.test(id))));
});

test('a SIM that is ahead is resynchronised, and does not fail the registration', async () => {
  const { verdict, session } = await runSuite('UE-RG-B-1-AKA', referenceUe({ credentials: { sqn: 5_000_000 } }));
  expect(verdict).toBe('pass');
  expect(
    session.trace.entries.filter(({ message }) => message.header('Authorization')?.includes('auts=')),
  ).toHaveLength(1);
});

test.each([
  ['UE-RG-B-23-AKA', {}, ['esp-integrity', 'esp-confidentiality']],
  ['UE-RG-B-23-AKA', { integrity: ['hmac-sha-1-96'] }, ['security-client-offers-algorithms']],
  ['UE-RG-B-24-AKA', { encryption: ['null'] }, ['security-client-offers-algorithms']],
])('the procedure of %s, run without ESP on a UE with %j, breaks %j', async (id, settings, rules) => {
  const { failures } = await runSpec(collected.get(id).body, { auth: 'aka', driver: referenceUe(settings) });
  expect(failures.map(({ rule }) => rule)).toEqual(rules);
});
