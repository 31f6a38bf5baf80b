import { expect, profile, requirement } from 'vitest-ims';

const subscriptionStands = requirement({
  id: 'subscription-stands-after-202',
  tags: [],
  level: 'must',
  summary: 'A 202 to SUBSCRIBE sets the subscription up, so its NOTIFY is accepted (RFC 3265 §3.1.4.1).',
});

profile(
  {
    id: 'UE-RR-B-5',
    auth: ['aka', 'digest'],
    title: 'The UE takes a 202 to its SUBSCRIBE for success',
    references: ['TS 24.229 §A.2.1.4.1'],
    needs: ['reg-event'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue, { subscribe: false });
    core.regEvent.accept(await core.receive('SUBSCRIBE'), { status: 202 });

    const notify = core.regEvent.notify();
    expect(await core.response(notify, 200, { requirement: subscriptionStands })).toConformTo('generic_200-NOTIFY');
  },
);
