// The procedure of the profiles in which the network refuses the UE's call.
import { expect, type Message, type ProfileBody, requirement, type SendOptions } from 'vitest-ims';
import { type Parties, placeCall } from '../steps/calls.ts';

const failureGetsAck = requirement({
  id: 'failure-response-gets-ack',
  tags: [],
  level: 'must',
  summary: 'A response from 300 to 699 to an INVITE is acknowledged (RFC 3261 §17.1.1.2).',
});

export interface FailureOptions extends Pick<SendOptions, 'headers' | 'body'> {
  /** `false` where the P-CSCF itself refuses, with no 100 before. */
  readonly trying?: boolean;
}

export interface FailedCall {
  readonly failure: Message;
  readonly ack: Message;
}

/** INVITE, 100, the failure response, and the UE's ACK. Needs `dial`. */
export async function failCall(
  parties: Parties,
  status: number,
  { trying = true, ...options }: FailureOptions = {},
): Promise<FailedCall> {
  const { core } = parties;
  const invite = await placeCall(parties);
  if (trying) core.respond(invite, 100);
  const failure = core.respond(invite, status, options);
  return { failure, ack: await core.receive('ACK', { requirement: failureGetsAck }) };
}

export function acknowledges(status: number, options?: FailureOptions): ProfileBody {
  return async ({ core, ue }) => {
    await core.preamble.register(ue);

    const { ack } = await failCall({ core, ue }, status, options);
    expect(ack).toConformTo('generic_ACK-non2XX');
  };
}
