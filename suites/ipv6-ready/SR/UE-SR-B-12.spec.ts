import { profile, requirement } from 'vitest-ims';
import { receiveCall } from '../steps/calls.ts';
import { judgeRefusal } from './refusal.ts';

const lowCseqGets500 = requirement({
  id: 'low-cseq-gets-500',
  tags: [],
  level: 'must',
  summary: 'A request with a lower CSeq than an earlier one of its dialog is answered 500 (RFC 3261 §12.2.2).',
});

const callSurvives = requirement({
  id: 'low-cseq-spares-call',
  tags: [],
  level: 'must',
  summary: 'Refusing a BYE that is out of order leaves the call as it was.',
});

profile(
  {
    id: 'UE-SR-B-12',
    auth: ['aka', 'digest'],
    title: 'The UE answers 500 to a BYE whose CSeq is too low',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §12.2.2'],
    needs: ['answer'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);
    const { answer } = await receiveCall({ core, ue }, { headers: { CSeq: '1000 INVITE' } });

    const stale = core.request('BYE', { in: answer, headers: { CSeq: '1 BYE' } });
    judgeRefusal(await core.response(stale, 500, { requirement: lowCseqGets500 }), 'inDialog');

    const bye = core.request('BYE', { in: answer, headers: { CSeq: '1001 BYE' } });
    await core.response(bye, 200, { requirement: callSurvives });
  },
);
