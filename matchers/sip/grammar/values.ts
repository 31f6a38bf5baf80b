import { isIpAddress } from '../host.ts';
import { listOf, type Production, Scanner, TOKEN_CHARACTER } from './scanner.ts';
import { host, port, uri } from './uri.ts';

const TOKENS = /[\w.!%*+`'~ \t-]+/y;
const QVALUE = /(?:0(?:\.\d{0,3})?|1(?:\.0{0,3})?)(?![\d.])/y;
const ADDRESS = /[\da-f:.[\]]+/iy;
const BARE_URI = /[^; \t]+/y;
const BARE_URI_IN_LIST = /[^;, \t]+/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: RFC 3261 §25.1 defines ctext by these codes
const CTEXT = /[^()\\\x00-\x08\x0a-\x1f\x7f]+|\\[^\r\n]/y;

export const token: Production = (s) => s.token();
export const deltaSeconds: Production = (s) => s.number(2 ** 32 - 1);
export const qvalue: Production = (s) => s.take(QVALUE) || s.fail('a q value from 0 to 1');

export function genericValue(s: Scanner): boolean {
  if (s.next === '"') return s.quoted();
  return s.next === '[' ? host(s) : s.token('a parameter value');
}

/** `*(SEMI generic-param)`, where the parameters named in `typed` need a value of their own form. */
function parameters(typed: Readonly<Record<string, Production>> = {}): Production {
  const forms = new Map(Object.entries(typed));
  // Most parameters are `;token=token` and not typed. One pattern passes several of them at once.
  const untyped = [...forms.keys()].map((name) => `(?!${name})`).join('');
  const plain = new RegExp(`(?:;${untyped}${TOKEN_CHARACTER}+=${TOKEN_CHARACTER}+){1,16}`, 'iy');
  return (s) => {
    while (s.separator(';')) {
      const start = s.at;
      if (!s.token('a parameter name')) return false;
      const form = forms.get(s.since(start).toLowerCase());
      if (s.separator('=') ? !(form ?? genericValue)(s) : form && !s.fail('"=" and a value')) return false;
      if (s.next === ';') s.take(plain);
    }
    return true;
  };
}

export function withParameters(head: Production, typed?: Readonly<Record<string, Production>>): Production {
  const tail = parameters(typed);
  return (s) => head(s) && tail(s);
}

export function angledUri(s: Scanner): boolean {
  return (s.char('<') || s.fail('"<"')) && uri(s) && (s.char('>') || s.fail('">"'));
}

export function nameAddr(s: Scanner): boolean {
  if (s.next !== '"') s.take(TOKENS);
  else if (!s.quoted()) return false;
  s.space();
  return angledUri(s);
}

function addressUpTo(bare: RegExp): Production {
  return (s) => {
    const start = s.at;
    s.take(TOKENS);
    const isBare = s.next === ':';
    s.at = start;
    if (!isBare) return nameAddr(s);
    // RFC 3261 §20: outside angle brackets, a semicolon starts the parameters of the header.
    s.take(bare);
    const inner = new Scanner(s.since(start));
    return (uri(inner) && (inner.done || inner.fail('the end of the URI'))) || s.fail(inner.expected, start + inner.at);
  };
}

export const address = addressUpTo(BARE_URI);
export const listedAddress = addressUpTo(BARE_URI_IN_LIST);

export function comment(s: Scanner): boolean {
  let depth = 0;
  do {
    if (s.char('(')) depth++;
    else if (s.char(')')) depth--;
    else if (!s.take(CTEXT)) return s.fail('")"');
  } while (depth > 0);
  return true;
}

export function products(s: Scanner): boolean {
  do {
    const read = s.next === '(' ? comment(s) : s.token('a product or a comment') && (!s.separator('/') || s.token());
    if (!read) return false;
  } while (s.space() || s.next === '(');
  return true;
}

export function mediaType(s: Scanner): boolean {
  return s.token('a media type') && (s.separator('/') || s.fail('"/"')) && s.token('a media subtype');
}

// RFC 5118 §4.5: `received` is written both with brackets and without.
function received(s: Scanner): boolean {
  const start = s.at;
  return (s.take(ADDRESS) && isIpAddress(s.since(start))) || s.fail('an IP address', start);
}

function sentBy(s: Scanner): boolean {
  const protocol = s.token() && s.separator('/') && s.token() && s.separator('/') && s.token() && s.space();
  if (!protocol) return s.fail('a protocol such as SIP/2.0/UDP, then a host');
  return host(s) && (!s.separator(':') || port(s));
}

export const via = withParameters(sentBy, { received, branch: token, maddr: host, ttl: (s) => s.number(255) });

export const authParams = listOf(
  (s) =>
    s.token('a parameter name') &&
    (s.separator('=') || s.fail('"="')) &&
    (s.next === '"' ? s.quoted() : s.token('a token or a quoted string')),
);
