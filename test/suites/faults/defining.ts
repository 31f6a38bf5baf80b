import { referenceUe } from '../../../fixtures/ue/reference/index.ts';
import { Draft } from '../../../matchers/sip/draft.ts';
import { answering, dropping, editing, mishearing, tapped } from '../../harness/tap.ts';

const isRefresh = (message) => message.method === 'SUBSCRIBE' && message.to.tag !== undefined;
const reliable = (earlier) => earlier.filter((message) => message.has('RSeq'));
const withoutTag = (message) => `<${message.to.uri.text}>`;

/** Makes the UE believe that its subscription lasts twice this long. */
const refreshingAt = (time) =>
  mishearing(
    (message) => message.method === 'NOTIFY' || message.cseq.method === 'SUBSCRIBE',
    (draft, message) =>
      message.isRequest
        ? draft.set('Subscription-State', `active;expires=${2 * time}`)
        : draft.set('Expires', 2 * time),
  );

const inFirstDialog = (method, part) =>
  editing(method, (draft, _, earlier) => {
    const [first] = reliable(earlier);
    if (part === 'tag') draft.set('To', first.header('To'));
    else draft.setUri(first.contacts[0].uri.text);
  });

export default {
  'UE-TM-B-3': [
    {
      wrong: 'retransmits past Timer H',
      rule: 'timer-h-stops-failure',
      ue: () =>
        tapped(({ clock }) => ({
          outgoing(message, send) {
            send(message);
            if (message.status === 488 && clock.now() === 126) clock.after(16, () => send(message));
          },
        })),
    },
    {
      wrong: 'never retransmits',
      rule: 'timer-g-repeats-failure',
      ue: () => tapped(({ clock }) => ({ outgoing: (message, send) => clock.now() === 0 && send(message) })),
    },
    { wrong: 'accepts the offer', rule: 'expected-status', ue: () => answering(488, 200) },
    {
      wrong: 'keeps other timers than it declares, under strict',
      rule: 'retransmission-intervals',
      options: { strict: true },
      ue: () => referenceUe({ timers: { t1: 0.5, t2: 4, t4: 5 } }),
    },
  ],

  'UE-SR-B-10': [
    {
      wrong: 'rings for the second INVITE',
      rule: 'merged-request-gets-482',
      text: 'received 180',
      ue: () => answering(482, 180),
    },
    {
      wrong: 'answers it 486',
      rule: 'merged-request-gets-482',
      text: 'expected 482, received 486',
      ue: () => answering(482, 486),
    },
    {
      wrong: 'drops the first call',
      rule: 'merged-request-spares-first-call',
      ue: () => tapped(() => ({ actions: (ue) => ({ answer: () => ue.reject() }) })),
    },
    {
      wrong: 'forgets the first call before the BYE',
      rule: 'merged-request-spares-first-call',
      ue: () => answering((message) => message.status === 200 && message.cseq.method === 'BYE', 481),
    },
    {
      wrong: 'loses Vias in the 482',
      tag: 'RFC3261-8.2-39',
      ue: () => editing(482, (draft, message) => draft.set('Via', message.topVia.text)),
    },
  ],

  'UE-SE-B-5': [
    {
      wrong: 'puts a new branch in the CANCEL',
      rule: 'cancel-via-matches-invite',
      ue: () =>
        editing('CANCEL', (draft, { topVia }) => draft.set('Via', topVia.text.replace(topVia.branch, 'z9hG4bKnew'))),
    },
    {
      wrong: 'loses the Route in the CANCEL',
      tag: 'RFC3261-9.1-5',
      ue: () => editing('CANCEL', (draft) => draft.remove('Route')),
    },
    {
      wrong: 'loses the Route in the ACK',
      tag: 'RFC3261-17.1-38',
      ue: () => editing('ACK', (draft) => draft.remove('Route')),
    },
    {
      wrong: 'sends an ACK without the 487’s To tag',
      tag: 'RFC3261-17.1-33',
      ue: () => editing('ACK', (draft, message) => draft.set('To', withoutTag(message))),
    },
    { wrong: 'sends no ACK', rule: 'expected-message', text: 'expected ACK within 10 s', ue: () => dropping('ACK') },
  ],

  'UE-RG-B-8': [
    { wrong: 'refreshes at 5 s', rule: 'subscription-refreshed-on-time', text: 'too early', ue: () => refreshingAt(5) },
    {
      wrong: 'refreshes at 55 s',
      rule: 'subscription-refreshed-on-time',
      text: 'too late',
      ue: () => refreshingAt(55),
    },
    {
      wrong: 'never refreshes',
      rule: 'subscription-refreshed-on-time',
      text: 'within 60 s',
      ue: () => dropping(isRefresh),
    },
    {
      wrong: 'refreshes outside the dialog',
      tag: 'RFC3261-12.2-2',
      ue: () => editing(isRefresh, (draft, message) => draft.setAll({ To: withoutTag(message), 'Call-ID': 'another' })),
    },
    {
      wrong: 'refreshes without Security-Verify',
      only: 'AKA',
      tag: 'RFC3329-2.3-15',
      ue: () => editing(isRefresh, (draft) => draft.remove('Security-Verify')),
    },
    {
      wrong: 'answers the second NOTIFY with the first one’s CSeq',
      tag: 'RFC3261-8.2-38',
      ue: () =>
        editing(
          (message) => message.status === 200 && message.cseq.number === 2,
          (draft) => draft.set('CSeq', '1 NOTIFY'),
        ),
    },
  ],

  'H.15.7': [
    {
      wrong: 'sends no second PRACK',
      rule: 'reliable-provisional-gets-prack',
      ue: () => dropping((message) => message.method === 'PRACK' && message.uri.user.startsWith('UEa3')),
    },
    {
      wrong: 'gives the first dialog’s RSeq in the second RAck',
      rule: /rack/,
      ue: () =>
        editing('PRACK', (draft, _, earlier) =>
          draft.set('RAck', `${reliable(earlier)[0].header('RSeq')} ${reliable(earlier)[0].header('CSeq')}`),
        ),
    },
    {
      wrong: 'acknowledges the first 180 again, in the place of the second',
      rule: /rack/,
      ue: () =>
        tapped(() => {
          let first;
          return {
            outgoing(message, send) {
              if (message.method !== 'PRACK') return send(message);
              const again =
                first &&
                Draft.from(first).setAll({ Via: message.header('Via'), CSeq: `${first.cseq.number + 1} PRACK` });
              first ??= message;
              send(again ?? message);
            },
          };
        }),
    },
    {
      wrong: 'sends the second PRACK with the first dialog’s tag',
      tag: 'RFC3261-12.2-2',
      ue: () => inFirstDialog('PRACK', 'tag'),
    },
    {
      wrong: 'sends the ACK with the first dialog’s tag',
      tag: 'RFC3261-12.2-2',
      ue: () => inFirstDialog('ACK', 'tag'),
    },
    {
      wrong: 'sends the ACK to the first dialog’s Contact',
      tag: 'RFC3261-12.2-14',
      ue: () => inFirstDialog('ACK', 'contact'),
    },
    {
      wrong: 'sends the BYE with the first dialog’s tag',
      tag: 'RFC3261-12.2-2',
      ue: () => inFirstDialog('BYE', 'tag'),
    },
    {
      wrong: 'sends the BYE to the first dialog’s Contact',
      tag: 'RFC3261-12.2-14',
      ue: () => inFirstDialog('BYE', 'contact'),
    },
    {
      wrong: 'offers no AMR',
      rule: /amr/,
      ue: () =>
        editing('INVITE', (draft, { bodyText }) =>
          draft.setBody('application/sdp', bodyText.replaceAll('AMR/', 'EVRC/')),
        ),
    },
  ],
};
