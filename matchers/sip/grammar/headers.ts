import { listOf, matching, optional, type Production, type Scanner } from './scanner.ts';
import {
  address,
  angledUri,
  authParams,
  comment,
  deltaSeconds,
  genericValue,
  listedAddress,
  mediaType,
  nameAddr,
  products,
  qvalue,
  token,
  via,
  withParameters,
} from './values.ts';

const WORD = /[\w.!%*+`'~()<>:\\"/[\]?{}-]+/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: RFC 3261 §25.1 allows anything else in header-value
const TEXT = /[^\x00-\x08\x0a-\x1f\x7f]*/y;
const DATE =
  /(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun), \d\d (?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) \d{4} \d\d:\d\d:\d\d GMT/iy;
const WARNING = /\d{3} [\w.!%*+`'~:[\]-]+ +/y;

const number: Production = (s) => s.number();
const gap: Production = (s) => s.space() || s.fail('white space');
const callId: Production = (s) => (s.take(WORD) && (!s.char('@') || s.take(WORD))) || s.fail('a word');
const cseq: Production = (s) => number(s) && gap(s) && s.token('a method');
const auth: Production = (s) => s.token('a scheme') && gap(s) && authParams(s);
const tokens = listOf(token);
const parameterised = withParameters(token);
const weighted = withParameters(token, { q: qvalue });
const party = withParameters(address, { tag: token });
const routes = listOf(withParameters(nameAddr));
const links = listOf(withParameters(angledUri));
const contacts = listOf(withParameters(listedAddress, { q: qvalue, expires: deltaSeconds }));
const interval = withParameters(deltaSeconds);
const preferences = listOf(withParameters(matching(/\*/y, '"*"')));
const accessInfo: Production = (s) => genericValue(s) && (!s.separator('=') || genericValue(s));

function retryAfter(s: Scanner): boolean {
  if (!deltaSeconds(s)) return false;
  s.space();
  return s.next !== '(' || comment(s);
}

/** `header-value`: all that is known of a header that is not in the table. */
export const freeText: Production = (s) => s.take(TEXT) && (s.done || s.fail('text without control characters'));

/** The headers that hold one value, so that a message has one row of them at most (RFC 3261 §7.3.1). */
const single: Record<string, Production> = {
  'call-id': callId,
  'content-disposition': parameterised,
  'content-length': number,
  'content-type': withParameters(mediaType),
  cseq,
  date: matching(DATE, 'a date such as "Sat, 13 Nov 2010 23:29:00 GMT"'),
  expires: deltaSeconds,
  from: party,
  'max-forwards': (s) => s.number(255),
  'mime-version': matching(/\d+\.\d+/y, 'a version such as 1.0'),
  'min-expires': deltaSeconds,
  organization: freeText,
  priority: token,
  'reply-to': withParameters(address),
  'retry-after': withParameters(retryAfter, { duration: deltaSeconds }),
  server: products,
  subject: freeText,
  timestamp: matching(/\d+(?:\.\d*)?(?:[ \t]+\d*(?:\.\d*)?)?/y, 'a decimal number'),
  to: party,
  'user-agent': products,
  // RFC 3262 §10
  rack: (s) => number(s) && gap(s) && cseq(s),
  rseq: deltaSeconds,
  // RFC 6665 §8.4
  event: parameterised,
  'subscription-state': withParameters(token, { expires: deltaSeconds, 'retry-after': deltaSeconds }),
  // RFC 3515 §2.1, RFC 4028 §4 and §5, RFC 7315 §5.2
  'refer-to': withParameters(address),
  'session-expires': interval,
  'min-se': interval,
  'p-called-party-id': withParameters(nameAddr),
};

const repeatable: Record<string, Production> = {
  accept: optional(listOf(withParameters(mediaType, { q: qvalue }))),
  'accept-encoding': optional(listOf(weighted)),
  'accept-language': optional(listOf(weighted)),
  'alert-info': links,
  allow: optional(tokens),
  'authentication-info': authParams,
  authorization: auth,
  'call-info': links,
  contact: (s) => (s.text === '*' ? s.char('*') : contacts(s)),
  'content-encoding': tokens,
  'content-language': tokens,
  'error-info': links,
  'in-reply-to': listOf(callId),
  'proxy-authenticate': auth,
  'proxy-authorization': auth,
  'proxy-require': tokens,
  'record-route': routes,
  require: tokens,
  route: routes,
  supported: optional(tokens),
  unsupported: tokens,
  via: listOf(via),
  warning: listOf((s) => (s.take(WARNING) || s.fail('a code of three digits, an agent and a text')) && s.quoted()),
  'www-authenticate': auth,
  // RFC 3323 §4.2, RFC 3325 §9, RFC 3326 §2, RFC 3327 §4, RFC 3608 §5
  privacy: listOf(token, ';'),
  'p-asserted-identity': listOf(listedAddress),
  'p-preferred-identity': listOf(listedAddress),
  reason: listOf(parameterised),
  path: routes,
  'service-route': routes,
  // RFC 3329 §2.2
  'security-client': listOf(weighted),
  'security-server': listOf(weighted),
  'security-verify': listOf(weighted),
  // RFC 3841 §10, RFC 6665 §8.4, RFC 7044 §5, RFC 7315 §5
  'accept-contact': preferences,
  'reject-contact': preferences,
  'allow-events': tokens,
  'history-info': routes,
  'p-access-network-info': listOf(listOf(accessInfo, ';')),
  'p-associated-uri': optional(routes),
};

export const singleHeaders: ReadonlySet<string> = new Set(Object.keys(single));

/** The grammar of each known header's value, by the long form of its name in lower case. */
export const headerGrammar: ReadonlyMap<string, Production> = new Map(Object.entries({ ...single, ...repeatable }));
