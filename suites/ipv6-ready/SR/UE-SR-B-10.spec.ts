import { profile, requirement } from 'vitest-ims';
import { judgeRefusal } from './refusal.ts';

/** The clause makes the check a MUST and the 482 a SHOULD. The profile demands the 482, so any other response fails. */
const mergedRequestGets482 = requirement({
  id: 'merged-request-gets-482',
  tags: [],
  level: 'must',
  summary: 'A request that arrives again by another path is answered 482 (RFC 3261 §8.2.2.2).',
});

const firstCallSurvives = requirement({
  id: 'merged-request-spares-first-call',
  tags: [],
  level: 'must',
  summary: 'Refusing the second copy of an INVITE leaves the first one’s call as it was.',
});

profile(
  {
    id: 'UE-SR-B-10',
    auth: ['aka', 'digest'],
    title: 'The UE answers 482 to an INVITE that comes by two paths',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §8.2.2.2'],
    needs: ['answer'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const invite = core.request('INVITE');
    await core.response(invite, 180);

    const merged = core.requestByOtherPath(invite);
    const refusal = await core.response(merged, 482, { requirement: mergedRequestGets482 });
    judgeRefusal(refusal, 'outsideDialog');
    core.ack(refusal);

    await ue.answer();
    const answer = await core.response(invite, 200, { requirement: firstCallSurvives });
    core.ack(answer);

    await core.response(core.request('BYE', { in: answer }), 200, { requirement: firstCallSurvives });
  },
);
