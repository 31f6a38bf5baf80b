/** Parameters by lower-case name. A value keeps its quotes; a parameter without a value maps to ''. */
export type Params = ReadonlyMap<string, string>;

export const noParams: Params = new Map();

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const LESS = 0x3c;

/** The index of the quote that closes the one at `open`, or the text's length when none does. */
export function closingQuote(text: string, open: number): number {
  for (let i = open + 1; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === BACKSLASH) i++;
    else if (code === QUOTE) return i;
  }
  return text.length;
}

/** As `String.split`, which takes several times as long on short text. */
export function splitAt(text: string, separator: string): string[] {
  if (!text.includes(separator)) return [text];
  const parts: string[] = [];
  let start = 0;
  for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, start)) {
    parts.push(text.slice(start, at));
    start = at + separator.length;
  }
  parts.push(text.slice(start));
  return parts;
}

/** Splits at each `separator` that is outside quoted strings and angle brackets, and trims the parts. */
export function splitOutsideQuotes(text: string, separator: ',' | ';'): string[] {
  if (!text.includes(separator)) return [text.trim()];
  if (!text.includes('"') && !text.includes('<')) return splitAt(text, separator).map((part) => part.trim());
  const wanted = separator.charCodeAt(0);
  const parts: string[] = [];
  let start = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === wanted) {
      parts.push(text.slice(start, i).trim());
      start = i + 1;
    } else if (code === QUOTE) {
      i = closingQuote(text, i);
    } else if (code === LESS) {
      i = text.indexOf('>', i);
      if (i < 0) break;
    }
  }
  parts.push(text.slice(start).trim());
  return parts;
}

/** Reads `name=value` items from `parts[first]` on. Of two with one name, the first counts. */
export function readParams(parts: readonly string[], first = 0): Params {
  if (first >= parts.length) return noParams;
  const params = new Map<string, string>();
  for (let i = first; i < parts.length; i++) {
    const part = parts[i] as string;
    if (part === '') continue;
    const equals = part.indexOf('=');
    const name = (equals < 0 ? part : part.slice(0, equals).trimEnd()).toLowerCase();
    if (!params.has(name)) params.set(name, equals < 0 ? '' : part.slice(equals + 1).trimStart());
  }
  return params;
}

export function isQuoted(text: string): boolean {
  return text.length > 1 && text.startsWith('"') && text.endsWith('"');
}

export function unquote(text: string): string {
  if (!isQuoted(text)) return text;
  const inner = text.slice(1, -1);
  return inner.includes('\\') ? inner.replace(/\\(.)/gs, '$1') : inner;
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** A value of the shape `token;name=value`, as in Event, Content-Type and Security-Client. */
export interface Parameterised {
  readonly text: string;
  /** What precedes the parameters, in lower case. */
  readonly value: string;
  readonly params: Params;
}

export function readParameterised(text: string): Parameterised {
  const parts = splitOutsideQuotes(text, ';');
  return { text, value: (parts[0] as string).toLowerCase(), params: readParams(parts, 1) };
}

/** A run of decimal digits as a number; undefined for anything else. */
export function readInteger(text: string | undefined): number | undefined {
  return text !== undefined && /^\d+$/.test(text) ? Number(text) : undefined;
}
