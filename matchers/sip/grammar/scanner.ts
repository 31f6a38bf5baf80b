/** Reads one production of the grammar, and says whether it was there. */
export type Production = (scanner: Scanner) => boolean;

export const TOKEN_CHARACTER = "[\\w.!%*+`'~-]";
const TOKEN = new RegExp(TOKEN_CHARACTER);
/** By character code. Tokens are short, and a pattern takes longer to start than a loop to pass one. */
const inToken = Uint8Array.from({ length: 128 }, (_, code) => Number(TOKEN.test(String.fromCharCode(code))));
const DIGITS = /\d+/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: RFC 3261 §25.1 defines qdtext by these codes
const QDTEXT = /[^"\\\x00-\x08\x0a-\x1f\x7f]+/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: and quoted-pair by these
const QUOTED_PAIR = /\\[\x00-\x09\x0b\x0c\x0e-\x7f]/y;

/** A cursor over one unfolded value. Each pattern is a plain run of characters, so that time stays linear. */
export class Scanner {
  readonly text: string;
  at = 0;
  /** What the grammar called for where reading stopped. */
  expected = '';

  constructor(text: string) {
    this.text = text;
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  get next(): string {
    return this.done ? '' : this.text.charAt(this.at);
  }

  fail(expected: string, at = this.at): false {
    this.expected = expected;
    this.at = at;
    return false;
  }

  /** Passes a match of a sticky pattern. */
  take(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  char(character: string): boolean {
    if (this.done || this.text.charCodeAt(this.at) !== character.charCodeAt(0)) return false;
    this.at++;
    return true;
  }

  /** Passes white space, and says whether there was any. */
  space(): boolean {
    const start = this.at;
    while (this.char(' ') || this.char('\t'));
    return this.at > start;
  }

  /** Passes a separator with the white space around it, or nothing. */
  separator(character: string): boolean {
    if (this.done) return false;
    const start = this.at;
    this.space();
    const found = this.char(character);
    if (found) this.space();
    else this.at = start;
    return found;
  }

  token(what = 'a token'): boolean {
    const { text, at: start } = this;
    let end = start;
    while (end < text.length && inToken[text.charCodeAt(end)] === 1) end++;
    this.at = end;
    return end > start || this.fail(what);
  }

  number(max = Number.POSITIVE_INFINITY): boolean {
    const start = this.at;
    if (!this.take(DIGITS)) return this.fail('a whole number');
    return Number(this.since(start)) <= max || this.fail(`a number no greater than ${max}`, start);
  }

  quoted(): boolean {
    if (!this.char('"')) return this.fail('a quoted string');
    while (this.take(QDTEXT) || this.take(QUOTED_PAIR));
    return this.char('"') || this.fail('a closing quote');
  }

  since(start: number): string {
    return this.text.slice(start, this.at);
  }
}

export function listOf(item: Production, separator = ','): Production {
  return (s) => {
    do if (!item(s)) return false;
    while (s.separator(separator));
    return true;
  };
}

export function optional(production: Production): Production {
  return (s) => s.done || production(s);
}

export function matching(pattern: RegExp, what: string): Production {
  return (s) => s.take(pattern) || s.fail(what);
}
