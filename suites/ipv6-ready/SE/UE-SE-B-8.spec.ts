import { expect, profile, requirement } from 'vitest-ims';

const discardsRequest = requirement({
  id: 'unprotected-request-discarded',
  tags: ['TS24229-5.1-426'],
  level: 'must',
  summary: 'Outside registration, a request that arrives outside the security associations gets no response.',
});

profile(
  {
    id: 'UE-SE-B-8',
    auth: ['aka'],
    title: 'The UE discards a request that no security association protects',
    references: ['TS 24.229 §5.1.2A.2'],
    needs: ['ims', 'sec-agree'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const invite = core.request('INVITE', { over: 'clear', retransmit: false });
    expect(await core.listen(ue.declaration.patience, invite)).toBeSilent({ requirement: discardsRequest });

    // Silence proves nothing of a UE that answers no request at all.
    await core.response(core.request('OPTIONS'), 'final');
  },
);
