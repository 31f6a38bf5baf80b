import { makeVector } from '../../../matchers/auth/aka.ts';
import { digestResponse } from '../../../matchers/auth/digest.ts';
import { judge } from '../../../matchers/check.ts';
import { sip } from '../../../matchers/sip/template.ts';
import { Trace } from '../../../matchers/trace/trace.ts';

const keys = { k: '465b5ce8b199b49faa5f0a2ee238a6bc', op: 'cdc202d5123e20f62b6d676ac72cb318' };
const subscriber = { publicId: 'sip:a@ims.test', privateId: 'a@ims.test', domain: 'ims.test', password: 'pw', ...keys };
const vector = makeVector(keys, Buffer.alloc(16, 7), 32, 'b9b9');
const [UE, PROXY] = ['2001:db8::1', '2001:db8::2'];
const ICSI = '+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel"';
const ABLE =
  'Allow: INVITE, ACK, CANCEL, BYE, OPTIONS|Allow-Events: reg|Supported: 100rel|Accept: application/sdp, application/3gpp-ims+xml';
const SDP = `Content-Type: application/sdp||v=0|o=- 1 1 IN IP6 ${UE}|s=-|c=IN IP6 ${UE}|b=AS:41|t=0 0|m=audio 4000 RTP/AVP 97 98|b=AS:37|b=RS:0|b=RR:2000|a=rtpmap:97 AMR/8000|a=fmtp:97 mode-change-capability=2; max-red=220|a=rtpmap:98 telephone-event/8000|a=ptime:20|a=maxptime:240`;
const ipsec = (spi, c, s) => `ipsec-3gpp;alg=hmac-md5-96;spi-c=${spi};spi-s=${spi + 1};port-c=${c};port-s=${s}`;

/** The whole life of a conforming UE, as named steps. In the texts, `|` ends a line. */
function flow(auth) {
  const aka = auth === 'aka';
  const [port, proxyPort] = aka ? [6001, 7001] : [5060, 5060];
  const steps = [];
  const add = (name, from, generic, start, rest, clear = !aka) => {
    const ends = [
      { address: UE, port: clear ? 5060 : from === 'ue' ? 6000 : port },
      { address: PROXY, port: clear ? 5060 : from === 'ue' ? proxyPort : 7000 },
    ];
    const [source, destination] = from === 'ue' ? ends : ends.toReversed();
    const protection = clear ? { kind: 'none' } : { kind: 'esp', spi: 901, alg: 'hmac-md5-96', ealg: 'null' };
    const text = `${start}|Content-Length: auto|${rest}`.replaceAll('|', '\n');
    steps.push({
      name,
      from,
      generic,
      text,
      time: steps.length / 10,
      wire: { transport: 'udp', source, destination, protection },
    });
  };
  const ids = (call, tag, cseq, to = 'b') =>
    `From: <sip:a@ims.test>;tag=${call}|To: <sip:${to}@ims.test>${tag && `;tag=${tag}`}|Call-ID: ${call}|CSeq: ${cseq}`;
  const via = (branch, at = port) => `Via: SIP/2.0/UDP [${UE}]:${at};branch=z9hG4bK${branch}`;
  const ask = (name, generic, uri, id, rest, branch = name, clear = !aka) =>
    add(
      name,
      'ue',
      generic,
      `${/\d (\w+)$/.exec(id)[1]} ${uri} SIP/2.0`,
      `${via(branch, clear ? 5060 : port)}|Max-Forwards: 70|${id}|${rest}`,
      clear,
    );
  const reply = (status, branch, id, rest = '') =>
    add(`${status} to ${branch}`, 'network', '', `SIP/2.0 ${status} X`, `${via(branch)}|${id}|${rest}`);
  const hop = `<sip:[${PROXY}]:${proxyPort};lr>`;
  const contact = `Contact: <sip:a@[${UE}]:${port}>`;
  const required = 'Require: sec-agree|Proxy-Require: sec-agree|';
  const secure = aka ? `${required}Security-Verify: ${ipsec(900, 7000, 7001)}|` : '';
  const offer = (spi, c) => (aka ? `Security-Client: ${ipsec(spi, c, 6001)}|` : '');
  const [nonce, algorithm] = aka ? [vector.nonce, 'AKAv1-MD5'] : ['n1', 'MD5'];
  const who = 'Digest username="a@ims.test", realm="ims.test", uri="sip:ims.test"';
  const signed = (method) => {
    const input = {
      username: 'a@ims.test',
      realm: 'ims.test',
      uri: 'sip:ims.test',
      qop: 'auth',
      nc: '00000001',
      cnonce: 'c',
    };
    const response = digestResponse({ ...input, nonce, method, password: aka ? vector.res : 'pw' });
    return `${who}, nonce="${nonce}", algorithm=${algorithm}, qop=auth, nc=00000001, cnonce="c", response="${response}"`;
  };
  const blank = `${who}, nonce="", response=""`;
  const reg = (n, tag = '') => ids('reg', tag, `${n} REGISTER`, 'a');
  const register = (name, generic, n, rest, credentials, clear?) =>
    ask(name, generic, 'sip:ims.test', reg(n), `${rest}|Supported: path|Authorization: ${credentials}`, name, clear);
  const later = aka ? signed('REGISTER') : blank;

  register(
    'register',
    'REGISTER',
    1,
    `${aka ? required : ''}${offer(300, 6000)}Contact: <sip:a@[${UE}]>;expires=600000`,
    blank,
    true,
  );
  reply(
    401,
    'register',
    reg(1, 'r'),
    `WWW-Authenticate: Digest realm="ims.test", nonce="${nonce}", algorithm=${algorithm}, qop="auth"|${aka ? `Security-Server: ${ipsec(900, 7000, 7001)}` : ''}`,
  );
  register('auth', 'Auth_REGISTER', 2, `${secure}${offer(300, 6000)}${contact};expires=600000`, signed('REGISTER'));
  reply(200, 'auth', reg(2, 'r'), 'Service-Route: <sip:orig@s.ims.test;lr>');
  const preloaded = `${secure}Route: ${hop}, <sip:orig@s.ims.test;lr>|`;
  const event = `${contact}|Event: reg|Expires: 600000|Allow-Events: reg`;
  ask('subscribe', 'SUBSCRIBE', 'sip:a@ims.test', ids('sub', '', '1 SUBSCRIBE', 'a'), preloaded + event);
  reply(
    200,
    'subscribe',
    ids('sub', 's', '1 SUBSCRIBE', 'a'),
    `Record-Route: ${hop}|Contact: <sip:s.ims.test>|Expires: 60`,
  );
  ask(
    'refresh',
    're_SUBSCRIBE',
    'sip:s.ims.test',
    ids('sub', 's', '2 SUBSCRIBE', 'a'),
    `${secure}Route: ${hop}|${event}`,
  );

  const invite = `${preloaded}${contact};${ICSI}|Accept-Contact: *;${ICSI}|P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mmtel|P-Preferred-Identity: <sip:a@ims.test>|P-Access-Network-Info: ADSL|${ABLE}|${SDP}`;
  const routed = `Route: ${hop}, <sip:far.test;lr>|`;
  const recorded = `Record-Route: <sip:far.test;lr>, ${hop}|`;
  ask('invite', 'MTSI-INVITE', 'sip:b@ims.test', ids('call', '', '1 INVITE'), invite);
  for (const fork of ['one', 'two']) {
    reply(
      180,
      'invite',
      ids('call', fork, '1 INVITE'),
      `${recorded}Contact: <sip:${fork}.test>|Require: 100rel|RSeq: 7`,
    );
    ask(
      `prack-${fork}`,
      'PRACK',
      `sip:${fork}.test`,
      ids('call', fork, '2 PRACK'),
      `${secure}${routed}RAck: 7 1 INVITE`,
    );
    reply(200, `prack-${fork}`, ids('call', fork, '2 PRACK'));
  }
  reply(200, 'invite', ids('call', 'two', '1 INVITE'), `${recorded}Contact: <sip:two.test>`);
  ask('ack', 'ACK', 'sip:two.test', ids('call', 'two', '1 ACK'), routed);
  ask('update', 'UPDATE', 'sip:two.test', ids('call', 'two', '3 UPDATE'), secure + routed + contact);
  ask(
    'hold',
    're_INVITE',
    'sip:two.test',
    ids('call', 'two', '4 INVITE'),
    `${secure}${routed}${contact}|${ABLE}|${SDP}`,
  );
  ask(
    'bye',
    'BYE',
    'sip:two.test',
    ids('call', 'two', '5 BYE'),
    secure + routed + (aka ? '' : `Proxy-Authorization: ${signed('BYE')}`),
  );

  const both = `Route: ${hop}, <sip:orig@s.ims.test;lr>`;
  ask('first', 'INVITE', 'sip:b@ims.test', ids('off', '', '1 INVITE'), invite);
  reply(407, 'first', ids('off', 'p', '1 INVITE'));
  ask('second', 'INVITE', 'sip:b@ims.test', ids('off', '', '2 INVITE'), invite);
  ask('cancel', 'CANCEL', 'sip:b@ims.test', ids('off', '', '2 CANCEL'), both, 'second');
  reply(487, 'second', ids('off', 'x', '2 INVITE'));
  ask('nack', 'ACK-non2XX', 'sip:b@ims.test', ids('off', 'x', '2 ACK'), both, 'second');
  ask(
    'options',
    'OPTIONS',
    'sip:b@ims.test',
    ids('opt', '', '1 OPTIONS'),
    `${preloaded}Accept: application/sdp|Content-Type: application/xml||<a/>`,
  );

  const head = (method, branch, tag, stamp) =>
    `Via: SIP/2.0/UDP p.ims.test:${proxyPort};branch=z9hG4bK${branch}${stamp}|Via: SIP/2.0/UDP far.test;branch=z9hG4bKfar|From: <sip:b@ims.test>;tag=b|To: <sip:a@ims.test>${tag}|Call-ID: in|CSeq: 1 ${method}|`;
  const incoming = (method, branch, tag = '', rest = '') =>
    add(method, 'network', '', `${method} sip:a@ims.test SIP/2.0`, head(method, branch, tag, '') + rest);
  const answer = (name, status, generic, method, branch, rest = '') =>
    add(name, 'ue', generic, `SIP/2.0 ${status} X`, head(method, branch, ';tag=me', `;received=${PROXY}`) + rest);
  incoming('INVITE', 'i', '', recorded + SDP);
  answer('ringing', 180, '180-INVITE', 'INVITE', 'i');
  answer('answer', 200, '200-INVITE', 'INVITE', 'i', `${recorded}${contact}|${ABLE}|${SDP}`);
  for (const method of ['BYE', 'NOTIFY', 'CANCEL']) {
    incoming(method, method, method === 'CANCEL' ? '' : ';tag=me');
    answer(`${method}-ok`, 200, `200-${method}`, method, method);
  }
  incoming('OPTIONS', 'o');
  answer('able', 200, '200-OPTIONS', 'OPTIONS', 'o', `Accept-Encoding: identity|Accept-Language: en|${ABLE}|${SDP}`);
  incoming('INFO', 'n');
  answer('refusal', 405, '3XX-6XX', 'INFO', 'n');

  register('again', 're_REGISTER', 3, `${secure}${offer(310, 6002)}${contact};expires=600000`, later);
  reply(423, 'again', reg(3, 'r'), 'Min-Expires: 700000');
  register('longer', 're_REGISTER', 4, `${secure}${offer(310, 6002)}${contact};expires=700000`, later);
  register('leave', 'de_REGISTER', 5, `${secure}${offer(320, 6004)}Contact: *|Expires: 0`, later);
  return steps;
}

export const flows = { aka: flow('aka'), digest: flow('digest') };

/** Judges one step after all that precede it. `edit` may change its text, wire, time, final bytes or history. */
export function judgeStep(auth, name, edit = (_step) => ({}), options = {}) {
  const index = flows[auth].findIndex((step) => step.name === name);
  const step = { before: flows[auth].slice(0, index), ...flows[auth][index], ...edit(flows[auth][index]) };
  const trace = new Trace({ auth, subscriber, esp: true, proxyNames: ['p.ims.test'] });
  const entries = [...step.before, step].map((each) =>
    trace.record({ ...each, bytes: Buffer.from(each.raw ?? sip(each.text)) }),
  );
  return judge(entries.at(-1).message, `generic_${step.generic}`, options).judgement;
}
