import { addressBytes } from '../host.ts';
import type { Scanner } from './scanner.ts';

const SIP_SCHEME = /sips?:/iy;
const SCHEME = /[a-z][a-z\d+.-]*:/iy;
const HOST = /[a-z\d.-]+/iy;
const IPV6_REFERENCE = /\[[\da-f:.]{2,45}\]/iy;
const BAD_LABEL = /^[.-]|\.[.-]|-\.|-$/;
const USER_INFO = /[\w.!~*'()%&=+$,;?/-]+(?::[\w.!~*'()%&=+$,-]*)?@/y;
const PARAM = /[\w.!~*'()%[\]/:&+$-]+/y;
const HEADER = /[\w.!~*'()%[\]/?:+$-]+=[\w.!~*'()%[\]/?:+$-]*/y;
const URIC = /[\w.!~*'()%;/?:@&=+$,[\]-]+/y;
const BAD_ESCAPE = /%(?![\da-f]{2})/i;

function isHostName(text: string): boolean {
  const top = text.charCodeAt(text.lastIndexOf('.', text.length - 2) + 1);
  return top > 0x39 && !BAD_LABEL.test(text);
}

export function host(s: Scanner): boolean {
  const start = s.at;
  if (s.next === '[') {
    const valid = s.take(IPV6_REFERENCE) && addressBytes(s.since(start))?.length === 16;
    return valid || s.fail('an IPv6 address in brackets', start);
  }
  const valid = s.take(HOST) && (isHostName(s.since(start)) || addressBytes(s.since(start)) !== undefined);
  return valid || s.fail('a host name, an IPv4 address or an IPv6 address in brackets', start);
}

export function port(s: Scanner): boolean {
  return s.number(65535);
}

function sipUri(s: Scanner): boolean {
  s.take(USER_INFO);
  if (!host(s) || (s.char(':') && !port(s))) return false;
  while (s.char(';')) if (!s.take(PARAM) || (s.char('=') && !s.take(PARAM))) return s.fail('a URI parameter');
  if (!s.char('?')) return true;
  do if (!s.take(HEADER)) return s.fail('a URI header');
  while (s.char('&'));
  return true;
}

/** SIP-URI, SIPS-URI or absoluteURI (RFC 3261 §25.1), with the IPv6 address of RFC 5954 §4.1. */
export function uri(s: Scanner): boolean {
  const start = s.at;
  if (!(s.take(SIP_SCHEME) ? sipUri(s) : (s.take(SCHEME) && s.take(URIC)) || s.fail('a URI', start))) return false;
  const text = s.since(start);
  const bad = text.includes('%') ? text.search(BAD_ESCAPE) : -1;
  return bad < 0 || s.fail('two hexadecimal digits after "%"', start + bad);
}
