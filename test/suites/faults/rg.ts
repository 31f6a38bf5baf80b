import { answering, dropping, mishearing } from '../../harness/tap.ts';
import {
  beforeBye,
  briefSubscription,
  editingRegister,
  insisting,
  isAccepted,
  isNotified,
  mishearingNotify,
  nthRegister,
  onPathOfRegister,
  replace,
  silentAfter,
  stillAnswering,
  withholdingLaterSubscribes,
  withoutPath,
  wrongDigest,
  wrongNotified,
} from '../registering-ues.ts';

const isLaterNotify = (message, time) => message.method === 'NOTIFY' && time > 0;

export default {
  'UE-RG-B-1': [
    withoutPath(1),
    wrongDigest(2),
    { wrong: 'never subscribes', only: 'AKA', rule: 'expected-message', ue: () => dropping('SUBSCRIBE') },
    {
      wrong: 'computes another rspauth',
      only: 'DIP',
      tag: 'TS24229-5.1-260',
      ue: () => mishearing(isAccepted, (draft) => draft.set('Authentication-Info', 'rspauth="00"')),
    },
    briefSubscription,
    wrongNotified,
  ],

  'UE-RG-B-4': [
    {
      wrong: 'asks to stay',
      rule: 'deregister-asks-zero',
      ue: () => editingRegister(3, 'Contact', 'expires=0', 'expires=60'),
    },
    { wrong: 'keeps its SAs', only: 'AKA', tag: 'TS24229-5.1-311', ue: () => stillAnswering(isLaterNotify, 481) },
    {
      wrong: 'keeps its subscription',
      tag: 'TS24229-5.1-312',
      ue: () => stillAnswering(isLaterNotify, 200),
      only: 'DIP',
    },
    {
      wrong: 'keeps its subscription outside the SAs',
      only: 'AKA',
      tag: 'TS24229-5.1-312',
      ue: () => stillAnswering((message) => message.bodyText.includes('version="2"'), 200),
    },
    {
      wrong: 'removes another port',
      only: 'DIP',
      tag: 'TS24229-5.1-328',
      ue: () => editingRegister(4, 'Contact', /:\d+(?=[;>])/, ':9'),
    },
    wrongDigest(4, 'DIP'),
  ],

  'UE-RG-B-5': [
    { wrong: 'keeps its subscription', tag: 'TS24229-5.1-343', ue: () => stillAnswering(isLaterNotify, 200) },
    { wrong: 'keeps its SAs', only: 'AKA', tag: 'TS24229-5.1-346', ue: () => stillAnswering(isLaterNotify, 481) },
    wrongNotified,
  ],

  'UE-RG-B-6': [
    {
      wrong: 'stays away',
      rule: 'deactivation-starts-registration',
      ue: () => mishearingNotify('deactivated', 'rejected'),
    },
    {
      wrong: 'registers under the old SAs',
      only: 'AKA',
      tag: 'TS24229-5.1-344',
      ue: () => onPathOfRegister(2, nthRegister(3)),
    },
    {
      wrong: 'subscribes half a minute late, under strict',
      tag: 'RFC3265-3.2-22',
      options: { strict: true },
      ue: () => withholdingLaterSubscribes(30),
    },
    withoutPath(3),
    wrongDigest(4),
    briefSubscription,
    wrongNotified,
  ],

  'UE-RG-B-9': [
    {
      wrong: 'does not subscribe again',
      rule: 'lost-subscription-replaced',
      ue: () => silentAfter(({ status }) => status === 481),
    },
    { wrong: 'stays in the dialog', rule: /to-has-no-tag/, ue: () => insisting('SUBSCRIBE', 481) },
    {
      wrong: 'stays in the dialog, under strict',
      tag: 'RFC3261-12.2-23',
      options: { strict: true },
      ue: () => insisting('SUBSCRIBE', 481),
    },
    wrongNotified,
  ],

  'UE-RG-B-20': [
    {
      wrong: 'deregisters without a BYE',
      tag: 'TS24229-5.1-292',
      ue: () => dropping('BYE'),
    },
    {
      wrong: 'deregisters before the BYE',
      tag: 'TS24229-5.1-292',
      text: 'BYE after it',
      ue: () => beforeBye('REGISTER', replace('Contact', /expires=\d+/, 'expires=0')),
    },
    {
      wrong: 'unsubscribes first',
      tag: 'TS24229-5.1-293',
      text: 'sent SUBSCRIBE',
      ue: () => beforeBye('SUBSCRIBE', (draft, { notify }) => draft.set('Expires', 0).set('To', notify.header('From'))),
    },
    {
      wrong: 'forgets its subscription first',
      tag: 'TS24229-5.1-293',
      ue: () => answering((message, earlier) => isNotified(message) && earlier.some(isNotified), 481),
    },
    {
      wrong: 'asks to stay',
      rule: 'deregister-asks-zero',
      ue: () => editingRegister(3, 'Contact', 'expires=0', 'expires=60'),
    },
    wrongNotified,
  ],

  'UE-RG-B-22': [
    {
      wrong: 'tries again after 10 s',
      tag: 'TS24229-5.1-354',
      ue: () => mishearing(503, (draft) => draft.set('Retry-After', 10)),
    },
    {
      wrong: 'tries again at once, under strict',
      tag: 'RFC3265-3.2-21',
      options: { strict: true },
      ue: () => insisting('SUBSCRIBE', 503),
    },
  ],
};
