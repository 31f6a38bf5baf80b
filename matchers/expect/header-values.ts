import { sameList, sameParameterised, sameVia } from '../sip/compare.ts';
import { readAddress, readAuthField, readVia } from '../sip/fields.ts';
import { splitsAtCommas } from '../sip/header-names.ts';
import { type Params, readParameterised, splitOutsideQuotes, unquote } from '../sip/tokens.ts';
import { sameUri } from '../sip/uri.ts';

type Same = (received: string, expected: string) => boolean;

function includesParams(received: Params, expected: Params, fold: (value: string) => string): boolean {
  return [...expected].every(
    ([name, value]) => received.has(name) && fold(received.get(name) as string) === fold(value),
  );
}

/** RFC 3261 §7.3.1: tokens compare in any case, and quoted strings exactly. */
const foldToken = (value: string): string => (value.startsWith('"') ? unquote(value) : value.toLowerCase());

/** A tag or a display name counts only where the spec states one, since the UE chooses them. */
const sameAddress: Same = (received, expected) => {
  const [a, b] = [readAddress(received), readAddress(expected)];
  return (
    sameUri(a.uri, b.uri) &&
    (b.displayName ?? a.displayName) === a.displayName &&
    includesParams(a.params, b.params, foldToken)
  );
};

const sameCredentials: Same = (received, expected) => {
  const [a, b] = [readAuthField(received), readAuthField(expected)];
  return a.scheme === b.scheme && includesParams(a.params, b.params, (value) => value);
};

const sameText: Same = (received, expected) =>
  received.split(/[ \t]+/).join(' ') === expected.trim().split(/\s+/).join(' ');

const sameTokens: Same = (received, expected) =>
  /^\d+$/.test(received) && /^\d+$/.test(expected)
    ? Number(received) === Number(expected)
    : sameParameterised(readParameterised(received), readParameterised(expected));

const comparisons: readonly (readonly [RegExp, Same])[] = [
  [
    /^(from|to|contact|(record-|service-)?route|path|refer-to|referred-by|reply-to|history-info|p-(asserted|preferred)-identity|p-associated-uri|p-called-party-id)$/,
    sameAddress,
  ],
  [/^via$/, (received, expected) => sameVia(readVia(received), readVia(expected))],
  [/authorization$|authenticate$/, sameCredentials],
  [/^(call-id|cseq|rack|allow|date|subject|organization|server|user-agent|warning)$/, sameText],
];

/** Whether the values are, in order, those written in `expected`. `key` is the header's long name in lower case. */
export function sameValues(key: string, values: readonly string[], expected: string): boolean {
  const same = comparisons.find(([names]) => names.test(key))?.[1] ?? sameTokens;
  const written = splitsAtCommas(key) ? splitOutsideQuotes(expected, ',').filter(Boolean) : [expected];
  return sameList(values, written, (received, one) => same(received, one));
}
