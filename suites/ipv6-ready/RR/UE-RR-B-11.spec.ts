import { expect, profile, requirement } from 'vitest-ims';
import { failCall } from './failure.ts';

const waitsOut = requirement({
  id: 'no-invite-before-retry-after',
  tags: [],
  level: 'must',
  summary: 'After a 413 with Retry-After, the INVITE is not tried again before that time (RFC 3261 §21.4.11).',
});

const retryAfter = 30;

profile(
  {
    id: 'UE-RR-B-11',
    auth: ['aka', 'digest'],
    title: 'The UE acknowledges 413, and does not call again before its Retry-After',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['dial'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue);

    const { failure, ack } = await failCall({ core, ue }, 413, { headers: { 'Retry-After': retryAfter } });
    expect(ack).toConformTo('generic_ACK-non2XX');

    const allowedAt = (failure.time ?? 0) + retryAfter;
    const early = await core.listen(
      retryAfter,
      ({ method, entry, time = 0 }) => method === 'INVITE' && !entry?.original && time < allowedAt,
    );
    expect(early).toBeSilent({ requirement: waitsOut });
  },
);
