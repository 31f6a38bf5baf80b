import { readHostPort, sameHost } from './host.ts';
import { noParams, type Params, readParams, splitAt } from './tokens.ts';

export interface Uri {
  readonly text: string;
  /** In lower case; '' when the text has none. */
  readonly scheme: string;
  /** The number of a `tel:` URI. Escapes are kept. */
  readonly user: string | undefined;
  readonly password: string | undefined;
  /** '' unless the scheme is `sip` or `sips`. An IPv6 address is without its brackets. */
  readonly host: string;
  readonly port: number | undefined;
  readonly params: Params;
  readonly headers: Params;
}

export function isSipUri(uri: Pick<Uri, 'scheme'>): boolean {
  return uri.scheme === 'sip' || uri.scheme === 'sips';
}

/** The parameters of nearly every URI in a route, which a long trace holds by the thousand. */
const looseRouting: Params = new Map([['lr', '']]);

function readUriParams(text: string): Params {
  return text === 'lr' ? looseRouting : readParams(splitAt(text, ';'));
}

/** Reads whatever there is to read. Whether the URI is well formed is a question for the grammar. */
export function readUri(text: string): Uri {
  const colon = text.indexOf(':');
  const scheme = text.startsWith('sip:') ? 'sip' : text.slice(0, Math.max(colon, 0)).toLowerCase();
  let user: string | undefined;
  let password: string | undefined;
  let headers = noParams;

  if (scheme !== 'sip' && scheme !== 'sips') {
    const parts = scheme === 'tel' ? text.slice(colon + 1).split(';') : [];
    return { text, scheme, user: parts[0], password, host: '', port: undefined, params: readParams(parts, 1), headers };
  }

  // RFC 3261 §25.1: the user part may hold ';' and '?', and nothing after it may hold '@'.
  const at = text.indexOf('@', colon);
  if (at >= 0) {
    const secret = text.indexOf(':', colon + 1);
    const hasPassword = secret >= 0 && secret < at;
    user = text.slice(colon + 1, hasPassword ? secret : at);
    if (hasPassword) password = text.slice(secret + 1, at);
  }
  const start = Math.max(at, colon) + 1;
  const question = text.indexOf('?', start);
  if (question >= 0) headers = readParams(text.slice(question + 1).split('&'));
  const rest = text.slice(start, question < 0 ? text.length : question);
  const semicolon = rest.indexOf(';');
  const { host, port } = readHostPort(semicolon < 0 ? rest : rest.slice(0, semicolon));
  const params = semicolon < 0 ? noParams : readUriParams(rest.slice(semicolon + 1));
  return { text, scheme, user, password, host, port, params, headers };
}

/** RFC 3261 §19.1.4: an escape equals its character, unless that character is reserved. */
function unescaped(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(/%([\da-f]{2})/gi, (sequence, hex: string) => {
    const character = String.fromCharCode(Number.parseInt(hex, 16));
    return ';/?:@&=+$,%'.includes(character) ? sequence.toUpperCase() : character;
  });
}

function sameUserInfo(a: string | undefined, b: string | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && unescaped(a) === unescaped(b));
}

function folded(params: Params): Params {
  if (params.size === 0) return params;
  return new Map([...params].map((entry) => entry.map((text) => unescaped(text).toLowerCase()) as [string, string]));
}

const neverIgnored = new Set(['user', 'ttl', 'method', 'maddr', 'transport']);

function paramsAgree(a: Params, b: Params): boolean {
  for (const [name, value] of a) {
    const other = b.get(name);
    if (other === undefined ? neverIgnored.has(name) : !(name === 'maddr' ? sameHost(value, other) : value === other)) {
      return false;
    }
  }
  return true;
}

function sameEntries(a: Params, b: Params, normal = (_name: string, value: string): string => value): boolean {
  return (
    a.size === b.size &&
    [...a].every(([name, value]) => b.has(name) && normal(name, value) === normal(name, b.get(name) as string))
  );
}

function dialled(number: string): string {
  return number.replace(/[-.()]/g, '').toLowerCase();
}

/** RFC 3966 §4. */
function sameTelUri(a: Uri, b: Uri): boolean {
  const normal = (name: string, value: string): string =>
    name === 'ext' || (name === 'phone-context' && value.startsWith('+')) ? dialled(value) : value;
  return dialled(a.user ?? '') === dialled(b.user ?? '') && sameEntries(folded(a.params), folded(b.params), normal);
}

/** URI equivalence: RFC 3261 §19.1.4 for `sip:` and `sips:`, RFC 3966 §4 for `tel:`. */
export function sameUri(first: Uri | string, second: Uri | string): boolean {
  const a = typeof first === 'string' ? readUri(first) : first;
  const b = typeof second === 'string' ? readUri(second) : second;
  if (a.text === b.text) return true;
  if (a.scheme !== b.scheme) return false;
  if (a.scheme === 'tel') return sameTelUri(a, b);
  if (!isSipUri(a)) return unescaped(a.text.slice(a.scheme.length)) === unescaped(b.text.slice(b.scheme.length));
  if (!sameUserInfo(a.user, b.user) || !sameUserInfo(a.password, b.password)) return false;
  if (a.port !== b.port || !sameHost(a.host, b.host)) return false;
  const [left, right] = [folded(a.params), folded(b.params)];
  return paramsAgree(left, right) && paramsAgree(right, left) && sameEntries(folded(a.headers), folded(b.headers));
}
