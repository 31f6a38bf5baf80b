import { contrast, expect, type Message, profile, type Rule, requirement, rule } from 'vitest-ims';
import { RETRY_WAIT, SHORT, serveSubscription } from './registration.ts';

const subscribesAnew = requirement({
  id: 'lost-subscription-replaced',
  tags: [],
  level: 'must',
  summary: 'When the refresh of its subscription draws 481, the UE starts a new one (TS 24.229 §5.1.1.3).',
});

function leavesDialogOf(refresh: Message): Rule {
  return rule({
    id: 'lost-subscription-dialog-ended',
    tags: ['RFC3261-12.2-23'],
    level: 'should',
    summary: 'A dialog in which a request drew 481 is not used again.',
    judge: ({ message }) =>
      message.callId !== refresh.callId ||
      message.from?.tag !== refresh.from?.tag ||
      contrast('a new Call-ID or From tag', 'those of the old dialog'),
  });
}

profile(
  {
    id: 'UE-RG-B-9',
    auth: ['aka', 'digest'],
    title: 'The UE subscribes anew when its refresh draws 481',
    references: ['TS 24.229 §5.1.1.3', 'RFC 3261 §12.2.1.2'],
    needs: ['ims', 'reg-event'],
  },
  async (parties) => {
    const { core, ue } = parties;
    await core.preamble.register(ue, { subscriptionExpires: SHORT });

    const refresh = await core.receive('SUBSCRIBE', { within: SHORT });
    core.respond(refresh, 481);

    const subscribe = await core.receive('SUBSCRIBE', { within: RETRY_WAIT, requirement: subscribesAnew });
    expect(subscribe).toConformTo(leavesDialogOf(refresh));
    await serveSubscription(parties, subscribe);
  },
);
