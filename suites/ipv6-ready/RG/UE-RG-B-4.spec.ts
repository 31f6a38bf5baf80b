import { expect, profile, requirement } from 'vitest-ims';
import { untilHeard } from '../steps/loss.ts';
import { acceptances, responsesTo } from './probes.ts';
import { authenticate, hasRegEvent, isIms } from './registration.ts';
import { removalRules } from './rules.ts';

const deletesSas = requirement({
  id: 'deregistration-deletes-sas',
  tags: ['TS24229-5.1-310', 'TS24229-5.1-311'],
  level: 'must',
  summary: 'Once its last identity is deregistered, the UE deletes its security associations.',
});

const endsSubscription = requirement({
  id: 'deregistration-ends-subscription',
  tags: ['TS24229-5.1-310', 'TS24229-5.1-312'],
  level: 'must',
  summary: 'Once its last identity is deregistered, the UE takes its subscription to the registration state as ended.',
});

profile(
  {
    id: 'UE-RG-B-4',
    auth: ['aka', 'digest'],
    title: 'The UE deregisters, and keeps nothing of the registration',
    references: ['TS 24.229 §5.1.1.6', 'RFC 3261 §10.2.2'],
    needs: ['deregister'],
  },
  async (parties) => {
    const { core, ue } = parties;
    await core.preamble.register(ue);
    core.reserve('REGISTER');
    const sas = core.associations;

    await ue.deregister();
    const removal = await core.receive('REGISTER');
    expect(removal).toConformTo('generic_de_REGISTER');

    if (core.auth === 'aka') {
      core.registrar.accept(removal);
    } else {
      const { answer } = await authenticate(parties, removal);
      expect(answer).toConformTo(removalRules);
    }

    if (!isIms(parties)) return;
    // The probes must not overtake the UE's handling of the 200.
    await untilHeard(parties, removal);

    if (sas) {
      const probe = hasRegEvent(parties)
        ? core.regEvent.notify({ event: 'unregistered', over: sas })
        : core.request('OPTIONS', { over: sas });
      expect(await responsesTo(parties, probe)).toBeSilent({ requirement: deletesSas });
    }

    if (hasRegEvent(parties)) {
      const probe = core.regEvent.notify({ event: 'unregistered', over: 'clear' });
      expect(acceptances(await responsesTo(parties, probe))).toBeSilent({ requirement: endsSubscription });
    }
  },
);
