import { Draft } from '../../../matchers/sip/draft.ts';
import { dropping, editing, mishearing, tapped } from '../../harness/tap.ts';

const failures = {
  6: 400,
  7: 404,
  8: 405,
  10: 410,
  11: 413,
  12: 414,
  13: 415,
  14: 480,
  15: 482,
  16: 483,
  17: 484,
  18: 485,
  19: 488,
  20: 501,
  21: 502,
  22: 505,
  23: 513,
  24: 600,
  25: 603,
  26: 604,
  27: 606,
};

const taking = (status, other) =>
  mishearing(status, (draft) => {
    draft.startLine = `SIP/2.0 ${other} Misheard`;
  });

const deafTo = (status) =>
  tapped(() => ({ incoming: (message, deliver) => message.status === status || deliver(message) }));

/** A UE that sends nothing more once it has had this status. */
const stoppedBy = (status) =>
  tapped(() => {
    let stopped = false;
    return {
      incoming(message, deliver) {
        stopped ||= message.status === status;
        deliver(message);
      },
      outgoing: (message, send) => stopped || send(message),
    };
  });

/** The request of this method that is the `count`th to leave has no Max-Forwards. */
const malformed = (method, count = 1) => ({
  wrong: `leaves Max-Forwards out of ${method} number ${count}`,
  rule: /mandatory|max-forwards/,
  ue: () =>
    editing(
      (message, earlier) =>
        message.method === method &&
        new Set([...earlier, message].filter((each) => each.method === method).map(({ topVia }) => topVia.branch))
          .size === count,
      (draft) => draft.remove('Max-Forwards'),
    ),
});

const losingVias = (method, count = 1) => ({
  wrong: `loses Vias in the 200 to ${method}`,
  tag: 'RFC3261-8.2-39',
  ue: () =>
    editing(
      (message, earlier) =>
        message.status === 200 &&
        message.cseq.method === method &&
        earlier.filter((each) => each.method === method).length === count,
      (draft, { topVia }) => draft.set('Via', topVia.text),
    ),
});

const acknowledging = (status) => [
  { wrong: `ignores a ${status}`, rule: 'failure-response-gets-ack', ue: () => deafTo(status) },
  {
    wrong: 'puts a new branch in the ACK',
    rule: 'ack-via-matches-invite',
    ue: () => editing('ACK', (draft, { topVia }) => draft.set('Via', topVia.text.replace(topVia.branch, 'z9hG4bKnew'))),
  },
];

const goingOn = (status) => [
  { wrong: `gives the call up at a ${status}`, rule: 'call-survives-provisional', ue: () => stoppedBy(status) },
  malformed('ACK'),
  losingVias('BYE'),
];

const neverRepeating = (method) => ({
  wrong: `does not retransmit ${method} after a 100`,
  rule: 'timer-e-outlasts-provisional',
  text: method,
  ue: () =>
    tapped(() => {
      let sent = 0;
      return { outgoing: (message, send) => (message.method === method && sent++ > 0) || send(message) };
    }),
});

const callingAgainAfter = (seconds) =>
  tapped(({ clock }) => ({
    outgoing(message, send) {
      send(message);
      if (message.method !== 'INVITE') return;
      const via = message.topVia.text.replace(message.topVia.branch, 'z9hG4bKagain');
      clock.after(seconds, () => send(Draft.from(message).setAll({ Via: via, 'Call-ID': 'again' })));
    },
  }));

export default {
  ...Object.fromEntries(
    Object.entries(failures).map(([number, status]) => [`UE-RR-B-${number}`, acknowledging(status)]),
  ),

  'UE-RR-B-1': [
    ...['REGISTER', 'SUBSCRIBE', 'OPTIONS', 'BYE'].map(neverRepeating),
    {
      wrong: 'retransmits the INVITE after a 100, under strict',
      tag: 'RFC3261-17.1-17',
      options: { strict: true },
      ue: () => deafTo(100),
    },
    malformed('REGISTER', 2),
    losingVias('NOTIFY'),
    malformed('INVITE'),
    malformed('ACK'),
  ],
  'UE-RR-B-2': [
    ...goingOn(181),
    {
      wrong: 'sends the ACK to the party that rang first',
      tag: 'RFC3261-12.2-14',
      ue: () =>
        editing('ACK', (draft, _, earlier) =>
          draft.setUri(earlier.find(({ status }) => status === 180).contacts[0].uri.text),
        ),
    },
  ],
  'UE-RR-B-3': goingOn(182),
  'UE-RR-B-4': goingOn(183),
  'UE-RR-B-5': [
    { wrong: 'takes the 202 for a refusal', rule: 'subscription-stands-after-202', ue: () => taking(202, 403) },
    losingVias('NOTIFY'),
  ],
  'UE-RR-B-9': [
    { wrong: 'places no call after the 406', rule: 'calls-after-refused-options', ue: () => stoppedBy(406) },
    malformed('INVITE'),
  ],
  'UE-RR-B-11': [
    ...acknowledging(413),
    ...[0.5, 29].map((seconds) => ({
      wrong: `calls again after ${seconds} s`,
      rule: 'no-invite-before-retry-after',
      ue: () => callingAgainAfter(seconds),
    })),
  ],
  'UE-RR-B-28': [
    { wrong: 'takes the 504 for any failure', rule: 'restoration-starts-registration', ue: () => taking(504, 500) },
    { wrong: 'sends no ACK', rule: 'failure-response-gets-ack', ue: () => dropping('ACK') },
    malformed('REGISTER', 3),
    malformed('REGISTER', 4),
    malformed('SUBSCRIBE', 2),
    losingVias('NOTIFY', 2),
  ],
};
