import { Buffer } from 'node:buffer';
import { defaultSubscriber } from '../../../fixtures/subscriber.ts';
import { makeAuts } from '../../../matchers/auth/aka.ts';
import { editing, mishearing, tapped } from '../../harness/tap.ts';
import {
  editingRegister,
  insisting,
  mishearingStatus,
  nthRegister,
  onPathOfRegister,
  replace,
  silentAfter,
  stillAnswering,
  wrongDigest,
} from '../registering-ues.ts';

const strict = { strict: true };
const registers = (earlier) => earlier.filter(({ method }) => method === 'REGISTER');
const aka = (faults) => faults.map((fault) => ({ ...fault, only: 'AKA' }));
const digest = (faults) => faults.map((fault) => ({ ...fault, only: 'DIP' }));

/** The nth REGISTER takes a header from the mth. */
const reusing = (n, name, m) =>
  editing(nthRegister(n), (draft, _, earlier) => draft.set(name, registers(earlier)[m - 1].header(name)));

/** The fourth REGISTER is the first to refuse a challenge. */
const refusalFaults = [
  {
    wrong: 'ignores the invalid challenge',
    tag: 'TS33203-6.1-26',
    ue: () => silentAfter(({ status, cseq }) => status === 401 && cseq.number === 3),
  },
  { wrong: 'refuses in the clear', tag: 'TS24229-5.1-250', ue: () => onPathOfRegister(1, nthRegister(4)) },
  { wrong: 'offers the SAs that are in use', tag: 'TS24229-5.1-251', ue: () => reusing(4, 'Security-Client', 2) },
  {
    wrong: 'confirms the Security-Server of the invalid challenge',
    rule: 'security-verify-mirrors-server',
    ue: () =>
      editing(nthRegister(4), (draft, _, earlier) =>
        draft.set('Security-Verify', earlier.findLast(({ status }) => status === 401).values('Security-Server')),
      ),
  },
  {
    wrong: 'refuses under a new From tag, under strict',
    tag: 'RFC3261-8.1-62',
    options: strict,
    ue: () => editingRegister(4, 'From', /tag=\w+/, 'tag=new'),
  },
  {
    wrong: 'repeats its credentials, under strict',
    tag: 'RFC3261-21.4-1',
    options: strict,
    ue: () => reusing(4, 'Authorization', 3),
  },
];

const withAuts = (n, make) =>
  editing(nthRegister(n), (draft, message) => {
    const rand = Buffer.from(message.authFields('authorization')[0].params.get('nonce'), 'base64').subarray(0, 16);
    replace('Authorization', /auts="[^"]*"/, `auts="${make(rand)}"`)(draft);
  });

export default {
  'UE-RG-B-16': [
    { wrong: 'keeps the Call-ID', tag: 'TS24229-5.1-219', text: 'a new Call-ID', ue: () => insisting('REGISTER', 401) },
    { wrong: 'gives up', tag: 'TS24229-5.1-219', ue: () => silentAfter(({ status }) => status === 401) },
    wrongDigest(3),
  ],

  'UE-RG-B-17': [
    {
      wrong: 'keeps the old SAs',
      tag: 'TS24229-5.1-240',
      ue: () => stillAnswering(({ method }) => method === 'INVITE', 486),
    },
    {
      wrong: 'sends the ACK under the old SAs',
      tag: 'TS24229-5.1-237',
      text: 'old security',
      ue: () => onPathOfRegister(2, ({ method }) => method === 'ACK'),
    },
    {
      wrong: 'sends the BYE in the clear',
      tag: 'TS24229-5.1-237',
      ue: () => onPathOfRegister(1, ({ method }) => method === 'BYE'),
    },
    {
      wrong: 'moves its server port',
      tag: 'TS33203-7.4-2',
      ue: () => editingRegister(3, 'Security-Client', /port-s=\d+/g, 'port-s=9'),
    },
    { wrong: 'keeps its client port', tag: 'TS33203-7.4-2', ue: () => reusing(3, 'Security-Client', 2) },
  ],

  'UE-RG-B-18': [
    ...aka([
      {
        wrong: 'answers a challenge with a wrong MAC',
        tag: 'TS24229-5.1-247',
        ue: () => editingRegister(4, 'Authorization', 'response=""', `response="${'1'.repeat(32)}"`),
      },
      {
        wrong: 'takes a wrong MAC for a wrong SQN',
        tag: 'TS24229-5.1-247',
        ue: () => editingRegister(4, 'Authorization', /$/, ', auts="AAAA"'),
      },
      ...refusalFaults,
      { wrong: 'leaves the old SAs at the 403', tag: 'TS24229-5.1-244', ue: () => onPathOfRegister(1, nthRegister(5)) },
      {
        wrong: 'repeats the request that drew 403',
        rule: 'credentials-nonce-empty',
        ue: () => insisting('REGISTER', 403),
      },
      {
        wrong: 'repeats the request that drew 403, under strict',
        rule: 'refused-register-is-modified',
        options: strict,
        ue: () => insisting('REGISTER', 403),
      },
      {
        wrong: 'clings to dead SAs, under strict',
        tag: 'TS33203-7.4-9',
        options: strict,
        ue: () =>
          tapped(() => {
            let protectedPort;
            return {
              outgoing(message, send, { to }) {
                if (message.has('Security-Verify')) protectedPort = to;
                send(message, protectedPort);
              },
            };
          }),
      },
      wrongDigest(7),
    ]),
    ...digest([
      { wrong: 'tries again', tag: 'TS24229-5.1-261', ue: () => insisting('REGISTER', 403) },
      {
        wrong: 'takes the 403 for success',
        tag: 'TS24229-5.1-261',
        text: 'sent SUBSCRIBE',
        ue: () => mishearingStatus(403, 200),
      },
      {
        wrong: 'tries again as a plain SIP UE, under strict',
        tag: 'RFC3261-21.4-3',
        options: { ...strict, declaration: { standard: 'sip' } },
        ue: () => insisting('REGISTER', 403),
      },
    ]),
  ],

  'UE-RG-B-19': [
    ...aka([
      {
        wrong: 'answers a third invalid challenge',
        tag: 'TS24229-5.1-273',
        ue: () => insisting('REGISTER', 401, { nth: 4 }),
      },
      {
        wrong: 'sends no auts',
        tag: 'TS24229-5.1-248',
        ue: () => editingRegister(4, 'Authorization', /, auts="[^"]*"/, ''),
      },
      {
        wrong: 'makes the second auts with another key',
        tag: 'TS24229-5.1-248',
        text: 'MAC',
        ue: () => withAuts(5, (rand) => makeAuts({ ...defaultSubscriber, k: '0'.repeat(32) }, rand, 32)),
      },
      {
        wrong: 'reports the SQN of the challenge, not its own',
        tag: 'TS24229-5.1-248',
        text: 'reports SQN 0',
        ue: () => withAuts(4, (rand) => makeAuts(defaultSubscriber, rand, 0)),
      },
      {
        wrong: 'sends auts with an empty response',
        tag: 'RFC3310-3.4-1',
        ue: () => editingRegister(4, 'Authorization', /response="\w+"/, 'response=""'),
      },
      ...refusalFaults,
    ]),
    ...digest([
      { wrong: 'answers a third challenge', tag: 'TS24229-5.1-273', ue: () => insisting('REGISTER', 401, { nth: 3 }) },
      { wrong: 'repeats the rejected credentials', tag: 'RFC3261-22.1-11', ue: () => reusing(3, 'Authorization', 2) },
      {
        wrong: 'ignores stale',
        rule: 'expected-message',
        ue: () => mishearing(401, replace('WWW-Authenticate', ', stale=TRUE', '')),
      },
      wrongDigest(2),
    ]),
  ],

  'UE-RG-B-21': [
    {
      wrong: 'ignores the challenge',
      rule: 'expected-message',
      ue: () => silentAfter(({ status, cseq }) => status === 401 && cseq.number === 3),
    },
    wrongDigest(4),
    {
      wrong: 'removes another port',
      tag: 'TS24229-5.1-318',
      ue: () => editingRegister(4, 'Contact', /:\d+(?=[;>])/, ':9'),
    },
    {
      wrong: 'registers again in its answer',
      rule: 'deregister-asks-zero',
      ue: () => editingRegister(4, 'Contact', 'expires=0', 'expires=600000'),
    },
  ],
};
