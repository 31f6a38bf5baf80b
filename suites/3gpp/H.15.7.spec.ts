import { expect, profile, requirement } from 'vitest-ims';

const eachForkGetsPrack = requirement({
  id: 'reliable-provisional-gets-prack',
  tags: [],
  level: 'must',
  summary: 'A reliable provisional response gets a PRACK, in each early dialog (RFC 3262 §4).',
});

/**
 * Each party picks its own first RSeq (RFC 3262 §3). The second is the lower, so that a UE that keeps one count for
 * both dialogs fails every time, and not by chance.
 */
const rseqs = { first: 5000, second: 1000 };

profile(
  {
    id: 'H.15.7',
    auth: 'digest',
    transports: ['udp', 'tcp'],
    title: 'The UE’s call is forwarded when nobody replies',
    references: ['TS 34.229-1 §H.15.7', 'TS 24.604 §4.5.2.1', 'TS 24.229 §9.2.3', 'RFC 3262'],
    tags: ['3gpp'],
    needs: ['100rel', 'dial', 'hangUp'],
  },
  async ({ core, ue }) => {
    const target = core.party('UEa3', 22222222);
    // RFC 7044 and RFC 4458: the dialled URI, then the new target, with 408 for "no reply".
    const headers = { 'History-Info': `<${core.remote.uri}>;index=1,<${target.uri};cause=408>;index=1.1;mp=1` };
    await core.preamble.register(ue);

    // Steps 1 to 6 (C.21c)
    await ue.dial(core.remote.uri);
    const invite = await core.receive('INVITE');
    expect(invite).toConformTo('generic_MTSI-INVITE');
    core.respond(invite, 100);
    core.respond(invite, 180, { reliable: true, sdp: true, headers: { RSeq: rseqs.first } });
    const firstPrack = await core.receive('PRACK', { requirement: eachForkGetsPrack });
    expect(firstPrack).toConformTo('generic_PRACK');
    core.respond(firstPrack, 200);

    // Steps 7 to 10
    core.respond(invite, 181, { headers });
    core.respond(invite, 180, { from: target, reliable: true, sdp: true, headers: { ...headers, RSeq: rseqs.second } });
    const secondPrack = await core.receive('PRACK', { requirement: eachForkGetsPrack });
    expect(secondPrack).toConformTo('generic_PRACK');
    core.respond(secondPrack, 200);

    // Steps 11 and 12
    core.respond(invite, 200, { from: target, headers });
    expect(await core.receive('ACK')).toConformTo('generic_ACK');

    // Steps 13 and 14
    await ue.hangUp();
    const bye = await core.receive('BYE');
    expect(bye).toConformTo('generic_BYE');
    core.respond(bye, 200);
  },
);
