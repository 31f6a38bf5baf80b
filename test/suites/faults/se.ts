import { answering, dropping, editing, mishearing, tapped } from '../../harness/tap.ts';

const okTo = (method) => (message) => message.status === 200 && message.cseq.method === method;
const toSecondParty = (method) => (message) => message.method === method && message.uri.user.startsWith('UEa3');
const without = (what, name) => () => editing(what, (draft) => draft.remove(name));
const losingVias = (what) => () => editing(what, (draft, message) => draft.set('Via', message.topVia.text));

/** Takes what comes in the clear as if it had come the way of the last protected packet. */
const trusting = () =>
  tapped(() => {
    let protectedWay;
    return {
      incoming(message, deliver, { source, destination, protection }) {
        if (protection.kind !== 'none') protectedWay = { source, destination, protection };
        deliver(message, protectedWay);
      },
    };
  });

const asCaller = [
  { wrong: 'sends an INVITE without Contact', rule: /contact/, ue: without('INVITE', 'Contact') },
  { wrong: 'ignores the route set in the ACK', rule: /route/, ue: without('ACK', 'Route') },
  { wrong: 'sends no ACK', rule: 'expected-message', text: 'expected ACK', ue: () => dropping('ACK') },
];

const asCallee = [
  { wrong: 'does not ring', rule: 'expected-message', text: 'expected 180', ue: () => dropping(180) },
  { wrong: 'loses Vias in the 180', rule: 'response-vias-match', ue: losingVias(180) },
  { wrong: 'loses Record-Route in the 200', rule: 'record-route-copied', ue: without(okTo('INVITE'), 'Record-Route') },
];

const takingBye = [
  { wrong: 'answers the BYE 481', rule: 'expected-status', ue: () => answering(okTo('BYE'), 481) },
  { wrong: 'loses Vias in the 200 to BYE', rule: 'response-vias-match', ue: losingVias(okTo('BYE')) },
];

const sendingBye = [
  { wrong: 'sends no BYE', rule: 'expected-message', text: 'expected BYE', ue: () => dropping('BYE') },
  {
    wrong: 'sends the BYE to the far party’s public identity',
    tag: 'RFC3261-12.2-14',
    ue: () => editing('BYE', (draft, { to }) => draft.setUri(to.uri.text)),
  },
];

const retryingAfter = (seconds) => () => mishearing(503, (draft) => draft.set('Retry-After', seconds));

export default {
  'UE-SE-B-1': [...asCaller, ...takingBye],
  'UE-SE-B-2': [...asCaller, ...sendingBye],
  'UE-SE-B-3': [...asCallee, ...takingBye],
  'UE-SE-B-4': [...asCallee, ...sendingBye],

  'UE-SE-B-6': [
    { wrong: 'answers the CANCEL 481', rule: 'expected-status', ue: () => answering(okTo('CANCEL'), 481) },
    {
      wrong: 'gives the 200 to CANCEL no To tag',
      tag: 'RFC3261-8.2-43',
      ue: () => editing(okTo('CANCEL'), (draft, { to }) => draft.set('To', `<${to.uri.text}>`)),
    },
    { wrong: 'answers the INVITE 486', tag: 'RFC3261-9.2-2', text: 'received 486', ue: () => answering(487, 486) },
    { wrong: 'leaves the INVITE unanswered', tag: 'RFC3261-9.2-2', ue: () => dropping(487) },
    { wrong: 'loses Vias in the 487', rule: 'response-vias-match', ue: losingVias(487) },
  ],

  'UE-SE-B-7': [
    {
      wrong: 'acknowledges the unprotected 200, over TCP',
      tag: 'TS24229-5.1-196',
      text: 'had to be silent',
      options: { declaration: { transports: ['tcp'] } },
      ue: trusting,
    },
    { wrong: 'acknowledges the unprotected 200', tag: 'TS24229-5.1-196', text: 'had to be silent', ue: trusting },
    {
      wrong: 'does not acknowledge the protected 200',
      tag: 'TS24229-5.1-196',
      text: 'expected ACK',
      ue: () => dropping('ACK'),
    },
  ],

  'UE-SE-B-8': [
    {
      wrong: 'rings for the unprotected INVITE, over TCP',
      tag: 'TS24229-5.1-426',
      text: '180',
      options: { declaration: { transports: ['tcp'] } },
      ue: trusting,
    },
    { wrong: 'rings for the unprotected INVITE', tag: 'TS24229-5.1-426', text: '180', ue: trusting },
    { wrong: 'is deaf to protected requests too', rule: 'expected-message', ue: () => dropping(okTo('OPTIONS')) },
  ],

  'UE-SE-B-9': [
    { wrong: 'tries again after 29 s', tag: 'TS24229-5.1-474', text: 'too early', ue: retryingAfter(29) },
    {
      wrong: 'tries again after 1 s, as plain SIP under strict',
      only: 'DIP',
      rule: 'invite-spares-unavailable-server',
      options: { strict: true, declaration: { standard: 'sip' } },
      ue: retryingAfter(1),
    },
    {
      wrong: 'leaves Contact out of the second INVITE',
      rule: /contact/,
      ue: without(
        (message, earlier) => message.method === 'INVITE' && earlier.some(({ status }) => status === 503),
        'Contact',
      ),
    },
  ],

  'UE-SE-B-10': [
    { wrong: 'does not acknowledge the second 200', tag: 'RFC3261-13.2-18', ue: () => dropping(toSecondParty('ACK')) },
    { wrong: 'ignores the route set in the second ACK', rule: /route/, ue: without(toSecondParty('ACK'), 'Route') },
    { wrong: 'keeps the second dialog', tag: 'TS24229-5.1-469', ue: () => dropping('BYE') },
    {
      wrong: 'ends the first dialog in the place of the second',
      tag: 'TS24229-5.1-469',
      ue: () => editing('BYE', (draft, _, earlier) => draft.set('To', earlier.find(okTo('INVITE')).header('To'))),
    },
    { wrong: 'ignores the route set in the BYE', rule: /route/, ue: without('BYE', 'Route') },
    { wrong: 'forgets the first dialog', rule: 'forked-dialog-lasts-until-bye', ue: () => answering(okTo('BYE'), 481) },
  ],
};
