import { referenceUe } from '../../../fixtures/ue/reference/index.ts';
import { answering, dropping, editing, tapped } from '../../harness/tap.ts';

const withT1 = (t1) => () => referenceUe({ timers: { t1 } });

const sendingOnce = (method) => () => {
  let count = 0;
  return dropping((message) => message.method === method && count++ > 0);
};

/** Sends the request once more, 14 s after the 128 s of its transaction. */
const repeatingLate = (method) => () =>
  tapped(({ clock }) => ({
    outgoing(message, send) {
      send(message);
      if (message.method === method && clock.now() === 0) clock.after(142, () => send(message));
    },
  }));

/** Hears nothing from 32 s on, as if its transaction had ended then. */
const deafAfter32 = () =>
  tapped(({ clock }) => ({ incoming: (message, deliver) => clock.now() < 32 && deliver(message) }));

export default {
  'UE-TM-B-1': [
    { wrong: 'retransmits past Timer B', rule: 'timer-b-stops-invite', ue: repeatingLate('INVITE') },
    { wrong: 'never retransmits', rule: 'timer-a-repeats-invite', ue: sendingOnce('INVITE') },
    { wrong: 'runs Timer B too long, and so acknowledges the 200', tag: 'RFC3261-17.1-16', ue: withT1(4) },
    {
      wrong: 'retransmits too fast, under strict',
      rule: 'retransmission-intervals',
      options: { strict: true },
      ue: withT1(0.5),
    },
  ],

  'UE-TM-B-2': [
    { wrong: 'acknowledges only once', tag: 'RFC3261-17.1-25', ue: sendingOnce('ACK') },
    { wrong: 'ends Timer D after 32 s on radio access', tag: 'RFC3261-17.1-25', ue: deafAfter32 },
    {
      wrong: 'puts a new branch in the ACK',
      rule: /via/,
      ue: () =>
        editing('ACK', (draft, { topVia }) => draft.set('Via', topVia.text.replace(topVia.branch, 'z9hG4bKnew'))),
    },
  ],

  'UE-TM-B-4': [
    { wrong: 'runs Timer J too long', tag: 'RFC3261-9.2-1', text: 'received 200', ue: withT1(4) },
    { wrong: 'runs Timer J too short', rule: 'timer-j-repeats-response', text: 'received 481', ue: withT1(0.5) },
    { wrong: 'answers the late CANCEL 400', tag: 'RFC3261-9.2-1', ue: () => answering(481, 400) },
    {
      wrong: 'changes the Call-ID in the 481',
      tag: 'RFC3261-8.2-37',
      ue: () => editing(481, (draft) => draft.set('Call-ID', 'another')),
    },
  ],

  'UE-TM-B-5': [
    { wrong: 'retransmits past Timer F', rule: 'timer-f-stops-cancel', ue: repeatingLate('CANCEL') },
    { wrong: 'never retransmits', rule: 'timer-e-repeats-cancel', ue: sendingOnce('CANCEL') },
  ],
};
