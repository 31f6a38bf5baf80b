// The procedure of the profiles in which the UE has to refuse a request.
import {
  expect,
  generic,
  genericNamed,
  type Message,
  type ProfileBody,
  type Requirement,
  type Rule,
  type SendOptions,
} from 'vitest-ims';
import type { Parties } from '../steps/calls.ts';

export interface Refusal {
  readonly status: number;
  /** Where the clause has a SHOULD or leaves a choice, the profile still demands this status, so the level is `must`. */
  readonly requirement: Requirement;
  /** What is wrong with the INVITE. */
  readonly invite: SendOptions;
  /** What this status has to carry. */
  readonly rules?: readonly Rule[];
}

/** The Exception blocks, which depend on whether the request has a To tag. */
const waived = {
  outsideDialog: ['RFC3261-8.2-41', 'RFC3261-8.2-44'],
  inDialog: ['RFC3261-8.2-42', 'RFC3261-8.2-43'],
} as const;

export function judgeRefusal(refusal: Message, place: keyof typeof waived, rules: readonly Rule[] = []): void {
  const base = genericNamed('generic_3XX-6XX');
  expect(refusal).toConformTo(generic({ name: base.name, extends: base, rules }), { except: waived[place] });
}

/** No clause says that the refusal comes before the ringing, so a UE that rings is answered, and judged by its final response. */
async function finalResponse(
  { core, ue }: Parties,
  invite: Message,
  { status, requirement }: Refusal,
): Promise<Message> {
  const first = await core.response(invite, [status, 180], { requirement });
  if (first.status === status) return first;

  await core.wait(ue.declaration.timers.t1);
  const hasDecided = core.trace.entries.some(
    ({ message }) => message?.callId === invite.callId && (message?.status ?? 0) >= 200,
  );
  if (!hasDecided) await ue.answer();
  return core.response(invite, status, { requirement });
}

/** A faulty INVITE, the UE's refusal, and the ACK. */
export function refusesInvite(due: Refusal): ProfileBody {
  return async ({ core, ue }) => {
    await core.preamble.register(ue);

    const refusal = await finalResponse({ core, ue }, core.request('INVITE', due.invite), due);
    core.ack(refusal);
    judgeRefusal(refusal, 'outsideDialog', due.rules);
  };
}

/** Makes the Request-URI something else than the UE's Contact. */
export function withUri(change: (uri: string) => string): SendOptions {
  return { edit: (draft) => draft.setUri(change(draft.startLine.split(' ')[1] ?? '')) };
}
