/** Such as `expect.stringContaining('…')`. */
interface AsymmetricMatcher {
  asymmetricMatch(value: unknown): boolean;
}

/** What a piece of text is expected to be. */
export type Pattern = string | number | RegExp | AsymmetricMatcher;

export function assertPattern(matcher: string, pattern: unknown): asserts pattern is Pattern {
  const isObject =
    typeof pattern === 'object' && pattern !== null && ('asymmetricMatch' in pattern || 'source' in pattern);
  if (isObject || typeof pattern === 'string' || typeof pattern === 'number') return;
  throw new TypeError(
    `${matcher} needs a string, a number, a RegExp or an asymmetric matcher, but got ${JSON.stringify(pattern)}.`,
  );
}

/** `same` decides for a string or a number. */
export function fits(text: string, pattern: Pattern, same: (text: string, expected: string) => boolean): boolean {
  if (typeof pattern !== 'object') return same(text, String(pattern));
  // `search` ignores `lastIndex`, which would make a global RegExp match only every other time.
  return 'asymmetricMatch' in pattern ? pattern.asymmetricMatch(text) : text.search(pattern) >= 0;
}

export function describePattern(pattern: Pattern): string {
  return typeof pattern === 'object' && 'sample' in pattern
    ? `${String(pattern)} ${String(pattern.sample)}`
    : String(pattern);
}
