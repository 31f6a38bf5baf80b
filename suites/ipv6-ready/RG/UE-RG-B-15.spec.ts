import { expect, profile, requirement } from 'vitest-ims';
import { connectCall, placeCall } from '../steps/calls.ts';
import { acceptances, newRequests, requestsSince, responsesTo } from './probes.ts';
import { provokeRefresh, registerForRefresh, transactionTime } from './registration.ts';

const discardsDialogs = requirement({
  id: 'timer-f-discards-dialogs',
  tags: ['TS24229-5.1-177'],
  level: 'must',
  summary: 'When Timer F ends a refresh of its registration, the UE discards its dialogs and sends nothing in them.',
});

const pauses = requirement({
  id: 'timer-f-pauses-registration',
  tags: ['RFC3261-10.2-18'],
  level: 'should',
  summary: 'After a REGISTER has timed out, the UE does not try the same registrar again at once.',
});

profile(
  {
    id: 'UE-RG-B-15',
    auth: ['aka', 'digest'],
    title: 'The UE drops its call in silence when a refresh times out',
    references: ['TS 24.229 §5.1.1.4.1', 'RFC 3261 §10.2.7'],
    needs: ['ims', 'dial'],
  },
  async (parties) => {
    const { core, ue } = parties;
    const { timers, patience } = ue.declaration;
    const untilProbe = transactionTime(parties) + timers.t4;
    // The half that is left at the refresh outlasts the test, so that no expiry does the work of Timer F.
    const expires = Math.ceil(2 * (untilProbe + 2 * patience));
    await registerForRefresh(parties, expires);
    const { answer } = await connectCall(parties, await placeCall(parties));

    await provokeRefresh(parties, expires);
    expect(await newRequests(parties, untilProbe, 'REGISTER')).toBeSilent({ requirement: pauses });

    const responses = await responsesTo(parties, core.request('BYE', { in: answer }));
    expect(acceptances(responses)).toBeSilent({ requirement: discardsDialogs });
    expect(await requestsSince(parties, answer, 'BYE')).toBeSilent({ requirement: discardsDialogs });
  },
);
