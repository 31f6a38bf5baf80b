import { profile, requirement } from 'vitest-ims';
import { judgeRefusal } from './refusal.ts';

const unknownEventGets489 = requirement({
  id: 'unknown-event-gets-489',
  tags: [],
  level: 'must',
  summary: 'A NOTIFY of an event package that the UE does not know is answered 489 (RFC 3265 §3.2.4).',
});

profile(
  {
    id: 'UE-SR-B-11',
    auth: ['aka', 'digest'],
    title: 'The UE answers 489 to a NOTIFY of an unknown event package',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3265 §3.1.6.1', 'RFC 3265 §3.2.4'],
    needs: ['reg-event'],
  },
  async ({ core, ue }) => {
    await core.preamble.register(ue, { subscribe: false });
    core.regEvent.accept(await core.receive('SUBSCRIBE'));

    const notify = core.regEvent.notify({ headers: { Event: 'foo' } });
    judgeRefusal(await core.response(notify, 489, { requirement: unknownEventGets489 }), 'inDialog');
  },
);
