import { describe, expect, test } from 'vitest';
import { runProfile } from '../../../plugin/run-profile.ts';
import { collected } from '../../harness/api.ts';
import { profileIds } from '../../harness/suites.ts';
import { useNetwork } from './network.ts';

const { onStage, runSuite } = useNetwork();
const akaIds = profileIds.filter((id) => id.endsWith('-AKA'));

function expectPassUnderEsp({ verdict, error, warnings, session }) {
  expect(error).toBeUndefined();
  expect(warnings).toEqual([]);
  expect(verdict).toBe('pass');
  expect(session.trace.entries.filter(({ remark }) => remark?.kind === 'dropped')).toEqual([]);
  expect(session.trace.entries.filter(({ wire }) => wire?.protection.kind === 'ports')).toEqual([]);
}

describe.each([
  ['udp', 6],
  ['tcp', 6],
  ['udp', 4],
  ['tcp', 4],
])('under ESP, over %s and IPv%i', (transport, family) => {
  const applies = (id) => transport === 'udp' || !collected.get(id).variant.definition.needs?.includes('udp');
  const ids = family === 6 ? akaIds.filter(applies) : akaIds.filter((id) => /^UE-(RG-B-(17|23|24)|SE-B-1)-/.test(id));

  test.each(ids)('%s passes the reference UE', async (id) => {
    expectPassUnderEsp(await runSuite(id, { transport, family }));
  });

  test('one core serves test after test, even with the same SPIs', () =>
    onStage(
      async (stage) => {
        const { variant, body } = collected.get('UE-RG-B-17-AKA');
        for (let count = 0; count < 3; count++) expectPassUnderEsp(await runProfile(stage, variant, body));
      },
      { transport, family },
    ));
});
