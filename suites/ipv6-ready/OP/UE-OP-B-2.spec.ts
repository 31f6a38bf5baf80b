import { expect, profile } from 'vitest-ims';

profile(
  {
    id: 'UE-OP-B-2',
    auth: ['aka', 'digest'],
    title: 'The UE tells its capabilities',
    references: ['TS 24.229 §A.2.1.3', 'RFC 3261 §11.2'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    expect(await core.response(core.request('OPTIONS'), 200)).toConformTo('generic_200-OPTIONS');
  },
);
