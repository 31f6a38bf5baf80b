import { expect, profile, requirement } from 'vitest-ims';
import { expectAtHalfTime } from './half-time.ts';

const refreshesAtHalfTime = requirement({
  id: 'subscription-refreshed-on-time',
  tags: ['TS24229-5.1-134'],
  level: 'must',
  summary: 'A subscription granted for 1200 s or less is refreshed when half of that time has passed.',
});

const granted = 60;

profile(
  {
    id: 'UE-RG-B-8',
    auth: ['aka', 'digest'],
    title: 'The UE refreshes its subscription to the registration state at half time',
    references: ['TS 24.229 §5.1.1.3'],
    needs: ['ims', 'reg-event'],
  },
  async ({ core, ue }) => {
    const { subscribed, accepted } = await core.preamble.register(ue, { subscriptionExpires: granted });
    // RFC 6665 §4.1.3: the duration in a NOTIFY is authoritative, also in a copy that makes up for a lost one.
    const restated = core.trace.entries.flatMap(({ message }) => (message?.method === 'NOTIFY' ? [message] : []));

    const refresh = await core.receive('SUBSCRIBE', { within: granted, requirement: refreshesAtHalfTime });
    await expectAtHalfTime({ core, ue }, refresh, {
      after: subscribed ?? accepted,
      granted,
      restated,
      requirement: refreshesAtHalfTime,
    });
    expect(refresh).toConformTo('generic_re_SUBSCRIBE');
    core.regEvent.accept(refresh);

    const notify = core.regEvent.notify();
    expect(await core.response(notify, 200)).toConformTo('generic_200-NOTIFY');
  },
);
