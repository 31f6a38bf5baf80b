import { expect, type Message, profile, requirement } from 'vitest-ims';
import { placeCall, ringBack } from '../steps/calls.ts';

const eachAnswerGetsAck = requirement({
  id: 'forked-answer-gets-ack',
  tags: ['TS24229-5.1-468', 'RFC3261-13.2-18'],
  level: 'must',
  summary: 'Each 2xx to a forked INVITE gets an ACK in its own dialog.',
});

const laterAnswerGetsBye = requirement({
  id: 'forked-answer-gets-bye',
  tags: ['TS24229-5.1-469'],
  level: 'must',
  summary: 'The dialog of a 2xx that comes after the first is ended with a BYE.',
});

const dialogLasts = requirement({
  id: 'forked-dialog-lasts-until-bye',
  tags: [],
  level: 'must',
  summary: 'A dialog that the UE has acknowledged lasts until one side sends a BYE in it (RFC 3261 §13.2.2.4).',
});

function inDialogOf(answer: Message): (request: Message) => boolean {
  return (request) => request.to?.tag === answer.to?.tag;
}

profile(
  {
    id: 'UE-SE-B-10',
    auth: ['aka', 'digest'],
    title: 'Two parties answer the UE’s call, and it releases the second',
    references: ['TS 24.229 §5.1.3.1', 'RFC 3261 §13.2.2.4'],
    needs: ['dial'],
  },
  async ({ core, ue }) => {
    const other = core.party('UEa3');
    await core.preamble.register(ue);

    const invite = await placeCall({ core, ue });
    ringBack({ core, ue }, invite);
    core.respond(invite, 180, { from: other });

    const first = core.respond(invite, 200);
    await core.receive('ACK', { where: inDialogOf(first), requirement: eachAnswerGetsAck });

    const second = core.respond(invite, 200, { from: other });
    const ack = await core.receive('ACK', { where: inDialogOf(second), requirement: eachAnswerGetsAck });
    expect(ack).toConformTo('generic_ACK');

    // RFC 3261 lets a UE keep either dialog, or both.
    const bye =
      ue.declaration.standard === 'ims'
        ? await core.receive('BYE', { where: inDialogOf(second), requirement: laterAnswerGetsBye })
        : await core.receiveIfAny('BYE');
    if (bye) {
      expect(bye).toConformTo('generic_BYE');
      core.respond(bye, 200);
    }

    for (const answer of [first, second]) {
      if (bye && inDialogOf(answer)(bye)) continue;
      await core.response(core.request('BYE', { in: answer }), 200, { requirement: dialogLasts });
    }
  },
);
