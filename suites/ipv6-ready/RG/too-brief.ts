import { expect, type Message, requirement } from 'vitest-ims';
import type { Parties } from '../steps/calls.ts';
import { isIms, RETRY_WAIT } from './registration.ts';
import { borrowed, refusedRegisterIsModified } from './rules.ts';

/** RFC 3261 §10.2.1.1: what a REGISTER gets when it asks for no particular time. */
const DEFAULT_EXPIRY = 3600;

/** More than the UE asked for, or a UE that ignored Min-Expires would pass. */
function minimumFor(register: Message): number {
  const asked = Number(register.contacts[0]?.params.get('expires')) || register.integer('expires') || DEFAULT_EXPIRY;
  return Math.max(DEFAULT_EXPIRY, Math.ceil((asked * 4) / 3));
}

/** Answers 423, and gives the REGISTER that asks for more. `tag` is the clause's, for an IMS UE. */
export async function demandLonger(parties: Parties, register: Message, tag: string): Promise<Message> {
  const { core } = parties;
  const tags = isIms(parties) ? [tag] : [];
  const triesAgain = requirement({
    id: 'register-retried-after-423',
    tags,
    level: 'must',
    summary: 'The UE sends another REGISTER after a 423.',
  });

  core.respond(register, 423, { headers: { 'Min-Expires': minimumFor(register) } });
  const retry = await core.receive('REGISTER', { within: RETRY_WAIT, requirement: triesAgain });
  expect(retry).toConformTo([
    borrowed('generic_REGISTER', 'register-honours-min-expires', { tags: [...tags, 'RFC3261-10.2.8'] }),
    refusedRegisterIsModified,
  ]);
  return retry;
}
