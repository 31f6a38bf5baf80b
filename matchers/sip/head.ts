import type { Buffer } from 'node:buffer';
import { excerpt } from './bytes.ts';
import { SipParseError } from './errors.ts';
import { headerKey } from './header-names.ts';
import { limits } from './limits.ts';

/** Something wrong with the form of a message. Lines and columns count from 1. */
export interface SyntaxFault {
  readonly kind: 'line-end' | 'empty-line' | 'start-line' | 'header' | 'length';
  readonly message: string;
  readonly line: number;
  readonly column: number;
}

export interface HeaderRow {
  /** As written. */
  readonly name: string;
  /** The long form of the name, in lower case. */
  readonly key: string;
  /** Unfolded, without white space at either end. */
  readonly value: string;
  /** Where the value starts. */
  readonly line: number;
  readonly column: number;
}

const CR = 0x0d;
const LF = 0x0a;

/** Where the first empty line at or after `from` ends; -1 when there is none. Bare LF counts as a line end. */
export function endOfHead(bytes: Buffer, from: number): number {
  for (let i = bytes.indexOf(LF, from); i >= 0; i = bytes.indexOf(LF, i + 1)) {
    if (bytes[i + 1] === LF) return i + 2;
    if (bytes[i + 1] === CR && bytes[i + 2] === LF) return i + 3;
  }
  return -1;
}

function isBlank(code: number): boolean {
  return code === 0x20 || code === 0x09;
}

function skipBlanks(text: string, from: number): number {
  let i = from;
  while (isBlank(text.charCodeAt(i))) i++;
  return i;
}

// String.trim would also remove characters that SIP does not count as white space.
function sliceTrimmed(text: string, start: number, limit = text.length): string {
  let end = limit;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

/** Cuts text into lines, and reports the first that does not end in CRLF. */
export function readLines(text: string, firstLine: number, faults: SyntaxFault[]): string[] {
  const lines: string[] = [];
  let reported = false;
  for (let start = 0; start < text.length; ) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    const hasCr = end > start && text.charCodeAt(end - 1) === CR;
    const content = text.slice(start, hasCr ? end - 1 : end);
    if (!reported && (found < 0 || !hasCr)) {
      reported = true;
      const message = found < 0 ? 'The line has no CRLF at its end' : 'The line ends in LF, not CRLF';
      faults.push({ kind: 'line-end', message, line: firstLine + lines.length, column: content.length + 1 });
    }
    if (content !== '') lines.push(content);
    start = end + 1;
  }
  return lines;
}

/** Reads `lines[first]` and on as header rows. `firstLine` is the line number of `lines[0]`. */
export function readRows(
  lines: readonly string[],
  first: number,
  firstLine: number,
  faults: SyntaxFault[],
): HeaderRow[] {
  const rows: HeaderRow[] = [];
  for (let i = first, count = 1; i < lines.length; i++, count++) {
    const text = lines[i] as string;
    const line = firstLine + i;
    if (count > limits.headerRows) {
      throw new SipParseError(`The message has more than ${limits.headerRows} header rows, which is the limit`, line);
    }
    const colon = text.indexOf(':');
    if (colon < 1 || isBlank(text.charCodeAt(0))) {
      faults.push({ kind: 'header', message: `${excerpt(text)} is not a header row`, line, column: 1 });
      continue;
    }
    const start = skipBlanks(text, colon + 1);
    let value = sliceTrimmed(text, start);
    // RFC 3261 §7.3.1: a line that starts with white space continues the row, and the fold reads as one space.
    while (i + 1 < lines.length && isBlank((lines[i + 1] as string).charCodeAt(0))) {
      const next = lines[++i] as string;
      const more = sliceTrimmed(next, skipBlanks(next, 0));
      if (more !== '') value = value === '' ? more : `${value} ${more}`;
    }
    const name = sliceTrimmed(text, 0, colon);
    rows.push({ name, key: headerKey(name), value, line, column: start + 1 });
  }
  return rows;
}
