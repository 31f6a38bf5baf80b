// The steps of a call that profiles share. They judge nothing but that each message comes.
import type { ImsFixtures, Message, RespondOptions, SendOptions } from 'vitest-ims';

export type Parties = Pick<ImsFixtures, 'core' | 'ue'>;

export interface OutgoingCall {
  /** The network's 200. */
  readonly answer: Message;
  readonly ack: Message;
}

export interface RingingCall {
  readonly invite: Message;
  /** The UE's 180. */
  readonly ringing: Message;
}

/** The user dials the far party. Gives the INVITE, still unanswered. Needs `dial`. */
export async function placeCall({ core, ue }: Parties): Promise<Message> {
  await ue.dial(core.remote.uri);
  return core.receive('INVITE');
}

/** 100 and 180 to the UE's INVITE. */
export function ringBack({ core }: Parties, invite: Message): void {
  core.respond(invite, 100);
  core.respond(invite, 180);
}

/** 100, 180 and 200 to the UE's INVITE, and its ACK. `options` shape the 200. */
export async function connectCall(parties: Parties, invite: Message, options?: RespondOptions): Promise<OutgoingCall> {
  ringBack(parties, invite);
  const answer = parties.core.respond(invite, 200, options);
  return { answer, ack: await parties.core.receive('ACK') };
}

/** An INVITE from the far party, and the UE's 180. `options` shape the INVITE. */
export async function ringUe({ core }: Parties, options?: SendOptions): Promise<RingingCall> {
  const invite = core.request('INVITE', options);
  return { invite, ringing: await core.response(invite, 180) };
}

/** The user answers the ringing call. Gives the UE's 200, which has been acknowledged. Needs `answer`. */
export async function answerCall({ core, ue }: Parties, invite: Message): Promise<Message> {
  await ue.answer();
  const answer = await core.response(invite, 200);
  core.ack(answer);
  return answer;
}

/** `ringUe`, then `answerCall`. */
export async function receiveCall(parties: Parties, options?: SendOptions): Promise<RingingCall & { answer: Message }> {
  const call = await ringUe(parties, options);
  return { ...call, answer: await answerCall(parties, call.invite) };
}

/** The far party ends the call that the 200 `answer` set up. Gives the UE's 200 to the BYE. */
export function endFromNetwork({ core }: Parties, answer: Message): Promise<Message> {
  return core.response(core.request('BYE', { in: answer }), 200);
}

/** The user ends the call. Gives the UE's BYE, which has been answered. Needs `hangUp`. */
export async function endFromUe({ core, ue }: Parties): Promise<Message> {
  await ue.hangUp();
  const bye = await core.receive('BYE');
  core.respond(bye, 200);
  return bye;
}
