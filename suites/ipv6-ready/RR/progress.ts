// The procedure of the profiles in which a provisional response comes before the ringing.
import { expect, type Message, type Party, type ProfileBody, requirement } from 'vitest-ims';
import { endFromNetwork, type Parties, placeCall } from '../steps/calls.ts';

const callGoesOn = requirement({
  id: 'call-survives-provisional',
  tags: [],
  level: 'must',
  summary: 'A provisional response leaves the call to go on, and its 2xx is acknowledged (RFC 3261 §13.2.2).',
});

/** 180 and 200 from one party, and the UE's ACK, which is judged. Gives the 200. */
export async function ringAndAnswer({ core }: Parties, invite: Message, from?: Party): Promise<Message> {
  core.respond(invite, 180, { from });
  const answer = core.respond(invite, 200, { from });
  expect(await core.receive('ACK', { requirement: callGoesOn })).toConformTo('generic_ACK');
  return answer;
}

export function goesOnAfter(status: number): ProfileBody {
  return async ({ core, ue }) => {
    await core.preamble.register(ue);

    const invite = await placeCall({ core, ue });
    core.respond(invite, 100);
    core.respond(invite, status);
    const answer = await ringAndAnswer({ core, ue }, invite);

    expect(await endFromNetwork({ core, ue }, answer)).toConformTo('generic_200-BYE');
  };
}
