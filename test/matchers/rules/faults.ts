import { sip } from '../../../matchers/sip/template.ts';
import { flows } from './flows.ts';

export const swap =
  (from, to) =>
  ({ text }) => ({ text: text.replace(from, to) });
const drop = (name) => swap(new RegExp(`^${name}[:=].*\\n?`, 'gm'), '');
const add = (row) => swap('\n', `\n${row}\n`);
const raw =
  (from, to) =>
  ({ text }) => ({ raw: sip(text).replace(from, to) });
const via =
  (change) =>
  ({ wire }) => ({ wire: { ...wire, ...change } });
const elsewhere = via({ destination: { address: '2001:db8::9', port: 9 } });
const noQop = () => ({
  before: flows.digest.slice(0, 2).map((step) => ({ ...step, text: step.text.replace(', qop="auth"', '') })),
});

/** The first authentication once more, with other SPIs and client ports, long before the step. */
function reauthenticated() {
  const first = flows.aka.slice(0, 4);
  const again = first.map((step) => ({
    ...step,
    text: step.text.replaceAll('z9hG4bK', 'z9hG4bKnew').replace(/(spi-[cs]=9|port-c=\d)0/g, (_, start) => `${start}5`),
  }));
  return { before: [...first, ...again], time: 99 };
}

/** The step, the fault put into it, and the rules that have to catch it. Digest, unless the step says `aka`. */
export const faults = [
  ['bye', swap(/^BYE/, 'INFO'), 'message-kind cseq-method-matches'],
  ['bye', raw('\r\n', '\n'), 'lines-end-in-crlf'],
  ['bye', raw(/\r\n$/, ''), 'empty-line-present'],
  ['bye', swap('SIP/2.0\n', 'sip/3.0\n'), 'version-is-2-0 version-in-upper-case'],
  ['bye', swap('sip:two.test', '<sip:two .test>'), 'request-uri-without-spaces request-uri-not-enclosed'],
  ['bye', swap('two.test', 'two.test?a=b '), 'request-uri-without-headers start-line-grammar'],
  ['bye', add('Max-Forwards: 700'), 'header-grammar single-headers-once max-forwards-is-70'],
  [
    'invite',
    swap(/^(From|To|Contact): <(.*?)>/gm, '$1: $2?a=b'),
    'from-brackets-when-needed to-brackets-when-needed contact-brackets-when-needed',
  ],
  ['bye', swap('5 BYE', '4294967296 BYE'), 'cseq-fits-32-bits cseq-below-2-31 dialog-cseq-increments'],
  [
    'bye',
    (step) => ({ ...drop('Content-Length')(step), ...via({ transport: 'tcp' })(step) }),
    'content-length-present content-length-on-stream',
  ],
  ['invite', swap('auto', '20'), 'content-length-matches-body'],
  ['bye', swap('auto', '20'), 'content-length-zero-without-body'],
  ['options', swap('<a/>', '<a>'), 'body-well-formed'],
  ['invite', drop('Content-Type'), 'content-type-with-body content-type-names-body'],
  ['invite', add('Content-Encoding: gzip'), 'content-encoding-only-when-encoded'],
  ['bye', drop('(Via|Max-Forwards)'), 'request-mandatory-headers max-forwards-present via-present'],
  ['bye', add('P-Called-Party-ID: <sip:a@b.c>'), 'no-called-party-id'],
  ['invite', swap(/;tag=call\nTo: .*/, '\nTo: <sip:c@d.e>;tag=1'), 'from-has-tag to-has-no-tag request-uri-matches-to'],
  ['bye', swap(/Via: .*/, 'Via: SIP/1.0/UDP'), 'via-protocol via-has-branch via-has-sent-by'],
  ['bye', swap('z9hG4bK', 'x'), 'via-branch-cookie'],
  ['ack', swap('bKack', 'bKinvite'), 'via-branch-is-new'],
  ['cancel', swap('bKsecond', 'bKnew'), 'cancel-via-matches-invite'],
  ['cancel', swap('bKsecond', 'bKfirst'), 'cancel-via-matches-invite'],
  ['cancel', swap('Call-ID: off', 'Call-ID: x'), 'cancel-matches-invite'],
  ['cancel', drop('Route'), 'cancel-route-matches-invite'],
  ['cancel', elsewhere, 'cancel-destination-matches-invite'],
  ['cancel', add('Require: sec-agree'), 'no-require no-sec-agree-with-digest'],
  ['nack', swap('bKsecond', 'bKnew'), 'ack-via-matches-invite'],
  ['nack', swap(/;tag=\w+/g, ''), 'ack-matches-invite ack-to-matches-response'],
  [
    'nack',
    swap(/2 ACK\n.*/, '3 ACK\nVia: SIP/2.0/UDP a.b'),
    'ack-cseq-matches-invite ack-route-matches-invite ack-has-one-via',
  ],
  ['nack', elsewhere, 'ack-destination-matches-invite'],
  ['refusal', drop('(Via|Call-ID)'), 'response-mandatory-headers'],
  [
    'refusal',
    swap(/From: [\s\S]*/, 'From: <sip:x@y.z>\nTo: <sip:x@y.z>\nCall-ID: x\nCSeq: 9 INFO'),
    'response-call-id-matches response-cseq-matches response-from-matches response-to-uri-matches response-adds-to-tag',
  ],
  ['refusal', swap(/;received.*\n.*/, ''), 'response-vias-match via-received-added'],
  ['refusal', swap('db8::2', 'db8::3'), 'via-received-is-source'],
  ['refusal', elsewhere, 'response-destination'],
  ['BYE-ok', swap('tag=me', 'tag=x'), 'response-to-matches'],
  ['NOTIFY-ok', () => ({ time: 99 }), 'responds-at-once'],
  ['answer', swap('tag=me', 'tag=x'), 'responses-share-to-tag'],
  [
    'answer',
    drop('(Record-Route|Contact|Allow|Allow-Events)'),
    'record-route-copied response-has-contact answer-has-capabilities allow-events-present',
  ],
  [
    'answer',
    swap(/(Record-Route: )(.*), (.*)\n.*/, '$1$3, $2\nContact: <tel:+1>'),
    'record-route-in-order response-contact-is-sip-uri',
  ],
  ['answer', swap(/Content-Type[\s\S]*/, ''), 'answer-in-reliable-response'],
  [
    'able',
    swap(/, CANCEL, BYE, OPTIONS[\s\S]*/, ''),
    'allow-covers-invite allow-lists-options options-response-has-capabilities options-response-describes-media',
  ],
  ['bye', swap('Call-ID: call', 'Call-ID: x'), 'dialog-call-id'],
  ['bye', swap(/@ims.test>;tag=/g, '@x.test>;tag=x'), 'dialog-to-uri dialog-from-uri dialog-from-tag dialog-to-tag'],
  ...['prack-two', 'ack', 'bye'].map((step) => [
    step,
    swap(/two(?=\.test|\nCall)/g, 'one'),
    'dialog-to-tag dialog-request-uri',
  ]),
  ['bye', swap('far.test;lr', 'far.test'), 'dialog-route-set'],
  ['refresh', swap(';lr>', ';lr>, <sip:orig@s.ims.test;lr>'), 'dialog-route-set-alone'],
  ['prack-two', swap('2 PRACK', '3 PRACK'), 'dialog-cseq-per-fork'],
  ['prack-two', swap('RAck: 7', 'RAck: 8'), 'prack-rack-matches-response'],
  [
    'invite',
    swap(/Route: .*/, 'Route: <sip:x.test:9>'),
    'route-preloaded route-starts-at-p-cscf route-p-cscf-port route-follows-service-route sent-to-top-route',
  ],
  ['register', swap(/db8::1/g, 'db8::7'), 'contact-names-ue via-names-ue'],
  ['aka subscribe', swap(/:6001/g, ':6000'), 'contact-port via-port contact-port-as-registered'],
  ['subscribe', swap(/Contact: .*/, 'Contact: <tel:+1>'), 'contact-host-as-registered contact-is-one-sip-uri'],
  ['refresh', swap('Contact: <sip:a', 'Contact: <sip:z'), 'contact-unchanged'],
  ['refresh', swap(';tag=s\n', '\n'), 'refresh-keeps-subscription'],
  ['refresh', () => ({ time: 99 }), 'refresh-keeps-subscription'],
  [
    'aka again',
    via({ protection: { kind: 'none' } }),
    'request-on-protected-ports request-under-esp register-on-protected-ports register-under-esp',
  ],
  ['aka subscribe', reauthenticated, 'request-leaves-old-sa'],
  ['aka auth', via({ protection: { kind: 'esp', spi: 900 } }), 'register-under-esp'],
  ['aka auth', via({ protection: { kind: 'esp', spi: 901, ealg: 'aes-cbc' } }), 'register-under-esp'],
  [
    'aka again',
    drop('(Require|Security-\\w+)'),
    'sec-agree-required security-client-present security-client-offers-ipsec security-verify-mirrors-server',
  ],
  ['aka again', swap('spi-c=310', 'spi-c=300'), 'security-client-is-new'],
  ['aka auth', swap('spi-c=300', 'spi-c=305'), 'security-client-repeated'],
  ['aka again', swap('response="', 'response="0'), 'credentials-response-as-last'],
  ['aka auth', swap('response="', 'response="0'), 'credentials-response-verifies'],
  ['bye', swap('response="', 'response="0'), 'proxy-credentials-verify'],
  [
    'register',
    swap(/="[^"]*"/g, '="x"'),
    'credentials-username credentials-realm-is-home credentials-uri-is-home credentials-nonce-empty credentials-response-empty',
  ],
  [
    'auth',
    swap(/Digest .*/, 'Digest realm=x, uri=x, algorithm=x, qop=x, Digest nonce=x'),
    'credentials-on-own-rows credentials-realm-as-challenged credentials-nonce-as-challenged credentials-algorithm-as-challenged credentials-uri-quoted credentials-qop-offered credentials-cnonce-with-qop credentials-nc-with-qop',
  ],
  [
    'auth',
    swap(/nonce="n1".*/, 'nonce="", response=""'),
    'retry-is-modified credentials-qop-present credentials-qop-advised',
  ],
  ['auth', noQop, 'credentials-no-cnonce-without-qop credentials-no-nc-without-qop'],
  ['auth', drop('Authorization'), 'credentials-present'],
  [
    'auth',
    swap('Call-ID: reg', 'Call-ID: x'),
    'register-keeps-call-id retry-keeps-identity answer-call-id-as-challenged',
  ],
  ['register', swap('sip:ims.test', 'sip:a@ims.test'), 'register-uri-is-home register-uri-has-no-user'],
  [
    'register',
    swap(/<sip:a@ims.test>/g, '<tel:+1>'),
    'register-from-is-public-id register-to-is-public-id register-to-is-sip-uri',
  ],
  [
    'register',
    swap(/600000\n.*/, '0;action=proxy\nSupported: x\nP-Access-Network-Info: ADSL'),
    'register-asks-600000 register-binds-contact contact-has-no-action supported-path-advised supported-lists-path no-access-info-in-clear',
  ],
  ['register', drop('Supported'), 'register-has-supported'],
  ['longer', swap('700000', '600000'), 'register-honours-min-expires'],
  ['again', swap('3 REG', '9 REG'), 'register-cseq-increments'],
  ['again', elsewhere, 'register-refresh-to-same-address'],
  ['leave', swap('Expires: 0', 'Expires: 1'), 'contact-star-only-to-remove deregister-asks-zero'],
  [
    'subscribe',
    swap(/sip:a@ims/g, 'sip:z@ims'),
    'subscribe-request-uri-is-public-id subscribe-from-is-public-id subscribe-to-is-public-id',
  ],
  [
    'subscribe',
    swap(/Event: reg\n.*/, 'Event: a, b\nEvent: c'),
    'subscribe-event-is-reg subscribe-asks-600000 subscribe-has-one-event event-names-one-type subscribe-has-expires',
  ],
  ['invite', swap('Identity: <sip:a', 'Identity: <sip:z'), 'preferred-identity-is-registered'],
  [
    'invite',
    drop('(Allow|Supported|Accept|Accept-Contact|P-Access-Network-Info)'),
    'invite-has-allow invite-has-supported invite-accepts-ims-types invite-supports-100rel mtsi-icsi mtsi-access-network-info',
  ],
  ['options', drop('Accept'), 'options-has-accept'],
  [
    'invite',
    swap('Type: application/sdp', 'Type: application/pkcs7-mime'),
    'sdp-not-encrypted body-is-one-sdp invite-has-offer',
  ],
  ['invite', swap('Accept: application/sdp,', 'Accept:'), 'sdp-supported'],
  [
    'invite',
    drop('[scb]'),
    'sdp-required-lines sdp-one-session-name sdp-connection-present sdp-media-bandwidth mtsi-bandwidth mtsi-rtcp-bandwidth',
  ],
  [
    'invite',
    swap(/2001:db8::1\ns=-/, 'fe80::1\nc= IN IP6 ::1\ns='),
    'sdp-no-space-at-equals sdp-line-order sdp-origin-is-global sdp-session-name-not-empty sdp-one-session-connection',
  ],
  ['invite', drop('a'), 'mtsi-amr mtsi-telephone-event mtsi-packet-times'],
  ['invite', swap(/AVP|220/g, '$&1'), 'mtsi-audio mtsi-amr-parameters'],
].map(([step, edit, rules]) => ({
  auth: step.startsWith('aka ') ? 'aka' : 'digest',
  step: step.replace('aka ', ''),
  edit,
  rules: rules.split(' '),
}));
