import { expect, profile } from 'vitest-ims';

profile(
  {
    id: 'UE-OP-B-1',
    auth: ['aka', 'digest'],
    title: 'The UE asks for the far party’s capabilities',
    references: ['TS 24.229 §A.2.1.3', 'RFC 3261 §11.1'],
    needs: ['sendOptions'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    await ue.sendOptions(core.remote.uri);
    // An OPTIONS with no user in its Request-URI or its To is a keep-alive for the proxy.
    const options = await core.receive('OPTIONS', { where: ({ uri, to }) => !!(uri?.user ?? to?.uri.user) });
    expect(options).toConformTo('generic_OPTIONS');
    core.respond(options, 200, { sdp: true });
  },
);
