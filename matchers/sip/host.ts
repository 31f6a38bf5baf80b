import { readInteger } from './tokens.ts';

export interface HostPort {
  /** As written, but an IPv6 address is without its brackets. */
  readonly host: string;
  readonly port: number | undefined;
}

export function readHostPort(text: string): HostPort {
  const close = text.startsWith('[') ? text.indexOf(']') : -1;
  const colon = text.indexOf(':', close + 1);
  const port = colon < 0 ? undefined : readInteger(text.slice(colon + 1).trim());
  if (close >= 0) return { host: text.slice(1, close), port };
  return { host: colon < 0 ? text : text.slice(0, colon).trimEnd(), port };
}

/** Writes a host as a URI or a Via needs it: an IPv6 address goes in brackets. */
export function writeHostPort(host: string, port?: number): string {
  return `${host.includes(':') ? `[${host}]` : host}${port === undefined ? '' : `:${port}`}`;
}

function ipv4Bytes(text: string): number[] | undefined {
  const bytes = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/.exec(text)?.slice(1).map(Number);
  return bytes?.every((byte) => byte < 256) ? bytes : undefined;
}

function ipv6Side(text: string, last: boolean): number[] | undefined {
  const bytes: number[] = [];
  const groups = text === '' ? [] : text.split(':');
  for (const [i, group] of groups.entries()) {
    if (/^[\da-f]{1,4}$/i.test(group)) {
      const word = Number.parseInt(group, 16);
      bytes.push(word >> 8, word & 0xff);
      continue;
    }
    const embedded = last && i === groups.length - 1 ? ipv4Bytes(group) : undefined;
    if (!embedded) return undefined;
    bytes.push(...embedded);
  }
  return bytes;
}

function withoutBrackets(host: string): string {
  return host.startsWith('[') && host.endsWith(']') ? host.slice(1, -1) : host;
}

function readAddressBytes(text: string): number[] | undefined {
  if (!text.includes(':')) return ipv4Bytes(text);
  const [left = '', right, extra] = text.split('::');
  const head = ipv6Side(left, right === undefined);
  if (!head || extra !== undefined) return undefined;
  if (right === undefined) return head.length === 16 ? head : undefined;
  const tail = ipv6Side(right, true);
  if (!tail || head.length + tail.length > 14) return undefined;
  return [...head, ...new Array<number>(16 - head.length - tail.length).fill(0), ...tail];
}

// The same few hosts stand in every header of every message, and reading an IPv6 address is slow.
const known = new Map<string, number[] | undefined>();
const MOST_KNOWN = 4096;

/** The 4 or 16 bytes of an IP address, bare or in brackets; undefined for a name. */
export function addressBytes(host: string): number[] | undefined {
  if (host.length > 47) return undefined;
  const remembered = known.get(host);
  if (remembered || known.has(host)) return remembered?.slice();
  if (known.size >= MOST_KNOWN) known.clear();
  const bytes = readAddressBytes(withoutBrackets(host));
  known.set(host, bytes);
  return bytes?.slice();
}

export function isIpAddress(host: string): boolean {
  return addressBytes(host) !== undefined;
}

/** Names compare without regard to case, and IP addresses by value (RFC 5954 §4.2). */
export function sameHost(a: string, b: string): boolean {
  if (a === b || a.toLowerCase() === b.toLowerCase()) return true;
  const left = addressBytes(a);
  const right = left && addressBytes(b);
  return !!left && !!right && left.length === right.length && left.every((byte, i) => byte === right[i]);
}
