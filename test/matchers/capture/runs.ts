import { referenceUe } from '../../../fixtures/ue/reference/index.ts';
import { runSuite } from '../../harness/suites.ts';

/** The trace of a call that the reference UE makes. */
export async function callOver(transport, address = '::1', id = 'UE-SE-B-2-DIP') {
  const ue = referenceUe();
  const driver = { ...ue, declaration: { ...ue.declaration, transports: [transport] } };
  const { verdict, reason, session } = await runSuite(id, driver, { network: { address } });
  if (verdict !== 'pass') throw new Error(reason);
  return session.trace;
}

export const sentByUe = ({ entries }) =>
  entries.filter(({ from, message, original }) => from === 'ue' && message && !original);
