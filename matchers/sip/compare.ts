import type { Address, Via } from './fields.ts';
import { sameHost } from './host.ts';
import { isQuoted, type Parameterised, type Params } from './tokens.ts';
import { sameUri } from './uri.ts';

/** RFC 3261 §7.3.1: a token, such as a tag or a branch, compares without regard to case. */
export function sameToken(a: string | undefined, b: string | undefined): boolean {
  return a === b || a?.toLowerCase() === b?.toLowerCase();
}

function sameValue(name: string, a: string, b: string | undefined): boolean {
  if (b === undefined) return false;
  if (name === 'received' || name === 'maddr') return sameHost(a, b);
  if (name === 'q') return Number(a) === Number(b);
  return isQuoted(a) ? a === b : sameToken(a, b);
}

function sameParams(a: Params, b: Params, ignored: readonly string[] = []): boolean {
  for (const [name, value] of a) if (!ignored.includes(name) && !sameValue(name, value, b.get(name))) return false;
  for (const name of b.keys()) if (!ignored.includes(name) && !a.has(name)) return false;
  return true;
}

/** RFC 3261 §20.42: the same protocol, sent-by and parameters, but for those that are `ignored`. */
export function sameVia(a: Via, b: Via, ignored: readonly string[] = []): boolean {
  return (
    sameToken(a.protocol, b.protocol) &&
    a.version === b.version &&
    a.transport === b.transport &&
    a.port === b.port &&
    sameHost(a.host, b.host) &&
    sameParams(a.params, b.params, ignored)
  );
}

/** From and To, by RFC 3261 §20.20: the display name does not count, nor an extension parameter of one side only. */
export function sameParty(a: Address, b: Address): boolean {
  if (a.text === b.text) return true;
  if (!sameUri(a.uri, b.uri) || !sameToken(a.tag, b.tag)) return false;
  return [...a.params].every(([name, value]) => !b.params.has(name) || sameValue(name, value, b.params.get(name)));
}

/** Route and Record-Route values are copied with every parameter (RFC 3261 §12.1.1), which §19.1.4 would overlook. */
export function sameRoute(a: Address, b: Address): boolean {
  if (a.text === b.text) return true;
  const names = [...a.uri.params.keys()];
  return (
    sameUri(a.uri, b.uri) &&
    names.length === b.uri.params.size &&
    names.every((name) => b.uri.params.has(name)) &&
    sameParams(a.params, b.params)
  );
}

export function sameParameterised(a: Parameterised, b: Parameterised): boolean {
  return a.value === b.value && sameParams(a.params, b.params);
}

export function sameList<T>(a: readonly T[], b: readonly T[], same: (a: T, b: T, index: number) => boolean): boolean {
  return a.length === b.length && a.every((item, i) => same(item, b[i] as T, i));
}
