// The steps of a registration that the profiles of this group share.
import { expect, type Message, type Registered, type Requirement, type SendOptions } from 'vitest-ims';
import type { Parties } from '../steps/calls.ts';

/** Seconds for which a registration is granted, or to which it is cut, when a profile wants it refreshed. */
export const SHORT = 60;
/** The clauses set no time for a new attempt. This covers the first two back-offs of RFC 5626 §4.5. */
export const RETRY_WAIT = 130;

export interface Authenticated {
  /** The REGISTER that answers the challenge, and its 200. */
  readonly answer: Message;
  readonly accepted: Message;
}

export function isIms({ ue }: Parties): boolean {
  return ue.declaration.standard === 'ims';
}

export function hasRegEvent({ ue }: Parties): boolean {
  return ue.declaration.features.includes('reg-event');
}

/** Timers F and J of RFC 3261 §17. */
export function transactionTime({ ue }: Parties): number {
  return 64 * ue.declaration.timers.t1;
}

/** The user registers. Gives the first REGISTER, still unanswered. */
export async function startRegistration({ core, ue }: Parties): Promise<Message> {
  await ue.register();
  return core.receive('REGISTER');
}

type ChallengeOptions = Parameters<Parties['core']['registrar']['challenge']>[1];

/** A 401, and the REGISTER that answers it. A SIM that is ahead of the core may resynchronise first. */
export async function challenge({ core }: Parties, register: Message, options?: ChallengeOptions): Promise<Message> {
  // RFC 2617 §3.2.1: without `stale`, a 401 to a right digest tells the UE that its password is wrong.
  const stale = core.auth === 'digest' && core.registrar.verify(register).outcome === 'valid';
  core.registrar.challenge(register, { stale, ...options });
  const answer = await core.receive('REGISTER');
  if (core.registrar.verify(answer).outcome !== 'resynchronised') return answer;
  core.registrar.challenge(answer, options);
  return core.receive('REGISTER');
}

/** 401, a REGISTER that is held against generic_Auth_REGISTER, and 200. */
export async function authenticate(
  parties: Parties,
  register: Message,
  options?: ChallengeOptions,
): Promise<Authenticated> {
  const answer = await challenge(parties, register, options);
  expect(answer).toConformTo('generic_Auth_REGISTER');
  return { answer, accepted: parties.core.registrar.accept(answer) };
}

/** The 200 to a refresh or a removal: at once where SAs vouch for the UE, and after a challenge under digest. */
export async function admit(parties: Parties, register: Message, options?: SendOptions): Promise<Message> {
  const { core } = parties;
  return core.registrar.accept(core.auth === 'aka' ? register : await challenge(parties, register), options);
}

/** Judges and accepts a new subscription, and notifies it. Gives the UE's 200 to the NOTIFY. */
export async function serveSubscription({ core }: Parties, subscribe: Message): Promise<Message> {
  expect(subscribe).toConformTo('generic_SUBSCRIBE');
  core.regEvent.accept(subscribe);
  const notified = await core.response(core.regEvent.notify(), 200);
  expect(notified).toConformTo('generic_200-NOTIFY');
  return notified;
}

/** The subscription that follows an initial registration, if the UE declares the reg event. */
export async function followSubscription(parties: Parties, requirement?: Requirement): Promise<void> {
  if (hasRegEvent(parties)) await serveSubscription(parties, await parties.core.receive('SUBSCRIBE', { requirement }));
}

/** The preamble with a short registration. Gives the refresh, still unanswered. */
export async function registerUntilRefresh({ core, ue }: Parties): Promise<Message> {
  await core.preamble.register(ue, { expires: SHORT });
  core.reserve('REGISTER');
  return core.receive('REGISTER', { within: SHORT + ue.declaration.patience });
}

/** The preamble for `provokeRefresh`. A UE that no NOTIFY can reach is granted `seconds` from the start. */
export async function registerForRefresh(parties: Parties, seconds = SHORT): Promise<Registered> {
  const { core, ue } = parties;
  const registered = await core.preamble.register(ue, { expires: hasRegEvent(parties) ? undefined : seconds });
  core.reserve('REGISTER');
  return registered;
}

/** The network cuts the registration to `seconds` (TS 24.229 §5.1.1.5A). Gives the refresh, still unanswered. */
export async function provokeRefresh(parties: Parties, seconds = SHORT): Promise<Message> {
  const { core } = parties;
  if (hasRegEvent(parties)) await core.response(core.regEvent.notify({ event: 'shortened', expires: seconds }), 200);
  return core.receive('REGISTER', { within: seconds });
}
