import { referenceUe } from '../../../fixtures/ue/reference/index.ts';
import { editing, mishearing, tapped } from '../../harness/tap.ts';
import {
  briefSubscription,
  insisting,
  isAccepted,
  mishearingNotify,
  mishearingStatus,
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

const grantedFor = (seconds) =>
  mishearing(isAccepted, (draft, { contacts }) =>
    draft.set('Contact', `<${contacts.at(-1).uri.text}>;expires=${seconds}`),
  );

const tooBrief = (n, tag) => [
  { wrong: 'ignores Min-Expires', tag, text: 'at least 800000', ue: () => insisting('REGISTER', 423) },
  {
    wrong: 'ignores Min-Expires as a plain SIP UE',
    only: 'DIP',
    rule: 'register-honours-min-expires',
    options: { declaration: { standard: 'sip' } },
    ue: () => insisting('REGISTER', 423),
  },
  {
    wrong: 'repeats the request, under strict',
    tag: 'RFC3261-21.4-1',
    options: { strict: true },
    ue: () => insisting('REGISTER', 423),
  },
  {
    wrong: 'gives up at the 423',
    rule: 'register-retried-after-423',
    ue: () => silentAfter(({ status }) => status === 423),
  },
  withoutPath(n),
];

const failedRefresh = (status) => [
  { wrong: 'gives up', rule: 'failed-refresh-starts-afresh', ue: () => mishearingStatus(status, 400) },
  {
    wrong: 'only repeats the refresh',
    only: 'AKA',
    rule: 'credentials-nonce-empty',
    ue: () => insisting('REGISTER', status),
  },
  {
    wrong: 'does not subscribe again',
    rule: 'failed-refresh-starts-afresh',
    text: 'expected SUBSCRIBE',
    ue: () => withholdingLaterSubscribes(Number.POSITIVE_INFINITY),
  },
  wrongDigest(5),
  briefSubscription,
  wrongNotified,
];

export default {
  'UE-RG-B-2': [
    {
      wrong: 'refreshes at once',
      rule: 'registration-refreshed-at-half-time',
      text: 'too early',
      ue: () => grantedFor(10),
    },
    {
      wrong: 'refreshes just before the expiry',
      rule: 'registration-refreshed-at-half-time',
      text: 'too late',
      ue: () => grantedFor(110),
    },
    {
      wrong: 'takes the expiry of another binding',
      rule: 'registration-refreshed-before-expiry',
      ue: () =>
        mishearing(isAccepted, (draft, { contacts: [other, own] }) =>
          draft.set('Contact', `<${own.uri.text}>;expires=${other.params.get('expires')}`),
        ),
    },
    {
      wrong: 'refreshes in the clear',
      only: 'AKA',
      rule: 'register-on-protected-ports',
      ue: () => onPathOfRegister(1, nthRegister(3)),
    },
    wrongDigest(4, 'DIP'),
  ],

  'UE-RG-B-3': [
    { wrong: 'keeps the old expiry', tag: 'TS24229-5.1-278', ue: () => mishearingNotify('shortened', 'refreshed') },
    wrongNotified,
    withoutPath(3),
    wrongDigest(4),
    {
      wrong: 'names another port in Via',
      rule: 'via-port',
      ue: () =>
        editing(nthRegister(4), (draft, { topVia }) =>
          draft.set('Via', `SIP/2.0/UDP ue.test:9;branch=${topVia.branch}`),
        ),
    },
  ],

  'UE-RG-B-7': [...tooBrief(2, 'TS24229-5.1-61'), wrongDigest(3)],
  'UE-RG-B-11': tooBrief(4, 'TS24229-5.1-171'),
  'UE-RG-B-12': failedRefresh(408),
  'UE-RG-B-13': failedRefresh(500),
  'UE-RG-B-14': failedRefresh(504),

  'UE-RG-B-10': [
    {
      wrong: 'keeps the first Service-Route',
      rule: 'route-follows-service-route',
      ue: () => mishearing(isAccepted, replace('Service-Route', 's.a3', 's.a1')),
    },
  ],

  'UE-RG-B-15': [
    {
      wrong: 'keeps the call',
      tag: 'TS24229-5.1-177',
      ue: () => stillAnswering(({ method }) => method === 'BYE', 200),
    },
    {
      wrong: 'ends the call with a BYE',
      tag: 'TS24229-5.1-177',
      text: 'sent BYE',
      ue: () =>
        tapped(({ clock }) => ({
          actions: (ue) => ({
            dial(uri) {
              ue.dial(uri);
              clock.after(280, () => ue.hangUp());
            },
          }),
        })),
    },
    {
      wrong: 'registers again at once, under strict',
      tag: 'RFC3261-10.2-18',
      options: { strict: true },
      ue: () => referenceUe({ retryDelay: 0 }),
    },
  ],
};
