import { Draft } from '../../../matchers/sip/draft.ts';
import { answering, dropping, editing, mishearing, tapped } from '../../harness/tap.ts';

const losingVias = (status) => ({
  wrong: `loses Vias in the ${status}`,
  tag: 'RFC3261-8.2-39',
  ue: () => editing(status, (draft, { topVia }) => draft.set('Via', topVia.text)),
});

const refusing = (status, rule) => [
  { wrong: `answers 403 for ${status}`, rule, text: 'received 403', ue: () => answering(status, 403) },
  { wrong: `sends no ${status}`, rule, text: 'A wait ran out', ue: () => dropping(status) },
  losingVias(status),
];

const withHeader = (status, name, value, tag) => ({
  wrong: `sends a ${status} with ${value ? `${name}: ${value}` : `no ${name}`}`,
  tag,
  ue: () => editing(status, (draft) => draft.set(name, value)),
});

/** A UE that does not see what is wrong with the INVITE, and so rings and takes the call. */
const overlooking = (rule, mend) => ({
  wrong: 'takes the call',
  rule,
  text: 'received 200',
  ue: () => mishearing('INVITE', mend),
});

const toOwnIdentity = (draft, { to }) => draft.setUri(to.uri.text);

const changingToTag = (status) => ({
  wrong: `changes the To tag in the ${status}`,
  tag: 'RFC3261-8.2-41',
  ue: () => editing(status, (draft, { to }) => draft.set('To', `<${to.uri.text}>;tag=other`)),
});

export default {
  'UE-SR-B-1': [...refusing(400, 'short-body-gets-400'), overlooking('short-body-gets-400', () => {})],
  'UE-SR-B-2': [...refusing(404, 'foreign-uri-gets-404'), overlooking('foreign-uri-gets-404', toOwnIdentity)],
  'UE-SR-B-3': [
    ...refusing(405, 'unsupported-method-gets-405'),
    withHeader(405, 'Allow', undefined, 'RFC3261-8.2-6'),
    withHeader(405, 'Allow', 'INVITE, BYE', 'RFC3261-21.4-4'),
    withHeader(405, 'Allow', 'INVITE, ACK, CANCEL, BYE, REGISTER', 'RFC3261-21.4-4'),
  ],
  'UE-SR-B-4': [
    ...refusing(406, 'unmet-accept-gets-406'),
    overlooking('unmet-accept-gets-406', (draft) => draft.remove('Accept')),
  ],
  'UE-SR-B-5': [...refusing(414, 'long-uri-gets-414'), overlooking('long-uri-gets-414', toOwnIdentity)],
  'UE-SR-B-6': [
    ...refusing(415, 'unknown-body-gets-415'),
    overlooking('unknown-body-gets-415', (draft) => draft.setBody('application/sdp', '').remove('Content-Type')),
    withHeader(415, 'Accept', undefined, 'RFC3261-8.2-22'),
    withHeader(415, 'Accept', 'foo/baa', 'RFC3261-21.4-8'),
  ],
  'UE-SR-B-7': [...refusing(416, 'unknown-scheme-gets-416'), overlooking('unknown-scheme-gets-416', toOwnIdentity)],
  'UE-SR-B-8': [
    ...refusing(420, 'unknown-extension-gets-420'),
    overlooking('unknown-extension-gets-420', (draft) => draft.remove('Require')),
    withHeader(420, 'Unsupported', undefined, 'RFC3261-8.2-17'),
    withHeader(420, 'Unsupported', '100rel', 'RFC3261-21.4-9'),
  ],
  'UE-SR-B-9': refusing(486, 'busy-gets-480-or-486'),
  'UE-SR-B-11': [...refusing(489, 'unknown-event-gets-489'), changingToTag(489)],
  'UE-SR-B-12': [
    ...refusing(500, 'low-cseq-gets-500'),
    changingToTag(500),
    {
      wrong: 'ends the call on the BYE that it refuses',
      rule: 'low-cseq-spares-call',
      ue: () =>
        tapped(() => ({
          incoming(message, deliver) {
            deliver(message);
            if (message.method !== 'BYE' || message.cseq.number !== 1) return;
            deliver(Draft.from(message).setAll({ CSeq: '1002 BYE', Via: `${message.topVia.text}x` }));
          },
        })),
    },
  ],
  'UE-SR-B-13': [
    ...refusing(505, 'unknown-version-gets-505'),
    overlooking('unknown-version-gets-505', (draft) => {
      draft.startLine = draft.startLine.replace('9.8', '2.0');
    }),
  ],
};
