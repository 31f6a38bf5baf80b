import { contrast, expect, profile, requirement, rule } from 'vitest-ims';
import { endFromUe, placeCall, ringBack } from '../steps/calls.ts';
import { untilHeard } from '../steps/loss.ts';
import { responsesTo } from './probes.ts';
import { challenge, provokeRefresh, registerForRefresh, transactionTime } from './registration.ts';
import { borrowed, underEstablishedSas } from './rules.ts';

const movesClientPort = rule({
  id: 'new-sas-move-client-port-only',
  tags: ['TS33203-7.4-2'],
  level: 'must',
  summary: 'New security associations keep the protected server port of the UE, and have another client port.',
  needs: ['establishedSa'],
  judge: ({ message, establishedSa: { client } }) => {
    const offers = message.parameterised('security-client').filter(({ value }) => value === 'ipsec-3gpp');
    const isRight = offers.every(
      ({ params }) => Number(params.get('port-s')) === client.portS && Number(params.get('port-c')) !== client.portC,
    );
    return (
      (offers.length > 0 && isRight) ||
      contrast(`port-s=${client.portS}, and a port-c other than ${client.portC}`, offers)
    );
  },
});

const onTemporarySas = ['register-on-protected-ports', 'register-under-esp'].map((id) =>
  borrowed('generic_Auth_REGISTER', id),
);

const onNewSas = underEstablishedSas(
  'new-sa-taken-up',
  ['TS24229-5.1-237', 'TS33203-7.4-1'],
  'After a re-authentication, a request',
);

const deletesOldSas = requirement({
  id: 'old-sas-deleted',
  tags: ['TS24229-5.1-240'],
  level: 'must',
  summary: 'The UE deletes the old security associations once the transactions that used them are over.',
});

profile(
  {
    id: 'UE-RG-B-17',
    auth: ['aka'],
    title: 'The UE moves a call to new security associations, and deletes the old',
    references: ['TS 24.229 §5.1.1.5.1', 'TS 33.203 §7.4'],
    needs: ['ims', 'sec-agree', 'dial', 'hangUp'],
  },
  async (parties) => {
    const { core, ue } = parties;
    const { t4 } = ue.declaration.timers;
    await registerForRefresh(parties);
    const old = core.associations;

    const invite = await placeCall(parties);
    ringBack(parties, invite);

    const refresh = await provokeRefresh(parties);
    expect(refresh).toConformTo(movesClientPort);
    const answer = await challenge(parties, refresh);
    expect(answer).toConformTo(onTemporarySas);
    core.registrar.accept(answer);
    // The two 200s take different ways, and the second must not overtake the first.
    await untilHeard(parties, answer);

    core.respond(invite, 200, { over: old });
    const ack = await core.receive('ACK');
    expect(ack).toConformTo(onNewSas);
    expect(ack).toConformTo('generic_ACK');

    const bye = await endFromUe(parties);
    expect(bye).toConformTo(onNewSas);
    expect(bye).toConformTo('generic_BYE');

    // The transaction of the INVITE lasts for 64·T1 after its 200 (RFC 6026 §7.2).
    await core.wait(transactionTime(parties) + t4);
    const probe = core.request('INVITE', { over: old });
    expect(await responsesTo(parties, probe)).toBeSilent({ requirement: deletesOldSas });
  },
);
