import { expect, profile, requirement } from 'vitest-ims';
import { acceptances, responsesTo } from './probes.ts';
import { transactionTime } from './registration.ts';

const releasesDialogs = requirement({
  id: 'rejection-releases-dialogs',
  tags: ['TS24229-5.1-343'],
  level: 'must',
  summary: 'When a NOTIFY says that its registration is rejected, the UE releases the dialogs of that identity.',
});

const deletesSas = requirement({
  id: 'rejection-deletes-sas',
  tags: ['TS24229-5.1-344', 'TS24229-5.1-345', 'TS24229-5.1-346'],
  level: 'must',
  summary: 'The UE deletes its security associations once the transaction of the NOTIFY that deregistered it is over.',
});

profile(
  {
    id: 'UE-RG-B-5',
    auth: ['aka', 'digest'],
    title: 'The UE lets go when the network rejects its registration',
    references: ['TS 24.229 §5.1.1.7'],
    needs: ['ims', 'reg-event'],
  },
  async (parties) => {
    const { core, ue } = parties;
    await core.preamble.register(ue);
    const sas = core.associations;

    const rejected = core.regEvent.notify({ event: 'rejected' });
    expect(await core.response(rejected, 200)).toConformTo('generic_200-NOTIFY');

    // The SAs may stay until Timer J ends the transaction of that NOTIFY.
    await core.wait((sas ? transactionTime(parties) : 0) + ue.declaration.timers.t4);

    const responses = await responsesTo(parties, core.regEvent.notify({ event: 'rejected', over: sas }));
    expect(acceptances(responses)).toBeSilent({ requirement: releasesDialogs });
    if (sas) expect(responses).toBeSilent({ requirement: deletesSas });
  },
);
