import { expect, profile, requirement } from 'vitest-ims';
import { newRequests } from './probes.ts';

const waits = requirement({
  id: 'subscribe-honours-retry-after',
  tags: ['TS24229-5.1-354'],
  level: 'must',
  summary: 'After a 503 to SUBSCRIBE, the UE does not try again by itself until Retry-After has passed.',
});

const waitsAsAdvised = requirement({
  id: 'resubscription-waits-as-advised',
  tags: ['RFC3265-3.2-21'],
  level: 'should',
  summary: 'A subscriber waits for the time that the notifier names before it subscribes again.',
});

const retryAfter = 30;
/** A UE whose timer ticks in whole seconds may be early by this much. */
const tolerance = 1;

profile(
  {
    id: 'UE-RG-B-22',
    auth: ['aka', 'digest'],
    title: 'The UE waits for Retry-After when its subscription draws 503',
    references: ['TS 24.229 §5.1.2.2'],
    needs: ['ims', 'reg-event'],
  },
  async (parties) => {
    const { core, ue } = parties;
    await core.preamble.register(ue, { subscribe: false });

    core.respond(await core.receive('SUBSCRIBE'), 503, { headers: { 'Retry-After': retryAfter } });

    const attempts = await newRequests(parties, retryAfter - tolerance, 'SUBSCRIBE');
    expect(attempts).toBeSilent({ requirement: waitsAsAdvised });
    expect(attempts).toBeSilent({ requirement: waits });
  },
);
