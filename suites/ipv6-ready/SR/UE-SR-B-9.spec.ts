import { profile, requirement } from 'vitest-ims';
import { judgeRefusal } from './refusal.ts';

const busyGets486 = requirement({
  id: 'busy-gets-480-or-486',
  tags: [],
  level: 'must',
  summary: 'A call that the user is too busy to take is answered 480 or 486 (RFC 3261 §13.3.1.3).',
});

profile(
  {
    id: 'UE-SR-B-9',
    auth: ['aka', 'digest'],
    title: 'The UE answers 480 or 486 when its user is busy',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §13.3.1.3', 'RFC 3261 §21.4.18', 'RFC 3261 §21.4.24'],
    needs: ['reject'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const invite = core.request('INVITE');
    await core.response(invite, 180);

    await ue.reject();
    const refusal = await core.response(invite, [480, 486], { requirement: busyGets486 });
    core.ack(refusal);
    judgeRefusal(refusal, 'outsideDialog');
  },
);
