import { expect, profile } from 'vitest-ims';

profile(
  {
    id: 'UE-SE-B-5',
    auth: ['aka', 'digest'],
    title: 'The UE cancels its own call',
    references: ['TS 24.229 §A.2.1.3', 'RFC 3261 §9'],
    needs: ['dial', 'hangUp'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    await ue.dial(core.remote.uri);
    const invite = await core.receive('INVITE');
    core.respond(invite, 100);
    core.respond(invite, 180);

    await ue.hangUp();
    const cancel = await core.receive('CANCEL');
    expect(cancel).toConformTo('generic_CANCEL');
    core.respond(cancel, 200);
    core.respond(invite, 487);

    expect(await core.receive('ACK')).toConformTo('generic_ACK-non2XX');
  },
);
