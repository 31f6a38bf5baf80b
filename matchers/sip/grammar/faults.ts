import { excerpt, printable } from '../bytes.ts';
import type { HeaderRow, SyntaxFault } from '../head.ts';
import type { Message } from '../message.ts';
import { freeText, headerGrammar } from './headers.ts';
import { type Production, Scanner } from './scanner.ts';
import { uri } from './uri.ts';
import { token } from './values.ts';

const STATUS = /[1-6]\d\d /y;
const VERSION = /SIP\/\d+\.\d+/iy;
const REASON = /[\w;/?:@&=+$,.!~*'() \t%\u0080-\uffff-]*/y;

function space(s: Scanner): boolean {
  return s.char(' ') || s.fail('one space');
}

function version(s: Scanner): boolean {
  return s.take(VERSION) || s.fail('a version such as SIP/2.0');
}

const requestLine: Production = (s) => s.token('a method') && space(s) && uri(s) && space(s) && version(s);

const statusLine: Production = (s) =>
  version(s) && space(s) && (s.take(STATUS) || s.fail('a status from 100 to 699, then a space')) && s.take(REASON);

/** The scanner at the place where the text leaves the grammar; undefined when it never does. */
function stop(text: string, production: Production): Scanner | undefined {
  const s = new Scanner(text);
  return production(s) && (s.done || s.fail('nothing more')) ? undefined : s;
}

function describe(subject: string, s: Scanner): string {
  return `${subject} needs ${s.expected} ${s.done ? 'at its end' : `at ${excerpt(s.text.slice(s.at), 30)}`}`;
}

/** Where an offset in an unfolded value lies in the message as written. */
function locate(message: Message, row: HeaderRow, offset: number): { line: number; column: number } {
  const lines = message.toString().split('\n');
  let left = offset;
  for (let line = row.line; ; line++) {
    const text = lines[line - 1] as string;
    const start = line === row.line ? row.column - 1 : text.length - text.trimStart().length;
    const { length } = text.slice(start).trimEnd();
    if ((length > 0 && left <= length) || !/^[ \t]/.test(lines[line] ?? '')) return { line, column: start + left + 1 };
    if (length > 0) left -= length + 1;
  }
}

/** The first place where the start line leaves the grammar of RFC 3261 §25.1. */
export function startLineFault(message: Message): SyntaxFault | undefined {
  const s = stop(message.startLine, message.isRequest ? requestLine : statusLine);
  if (!s) return undefined;
  const line = message.toString().search(/[^\r\n]/) / 2 + 1;
  return { kind: 'start-line', message: describe('The start line', s), line, column: s.at + 1 };
}

function rowFault(message: Message, row: HeaderRow): SyntaxFault | undefined {
  const known = headerGrammar.get(row.key);
  const name = known ? undefined : stop(row.name, token);
  if (name) return { kind: 'header', message: describe('A header name', name), line: row.line, column: name.at + 1 };
  const s = stop(row.value, known ?? freeText);
  return s && { kind: 'header', message: describe(printable(row.name.slice(0, 40)), s), ...locate(message, row, s.at) };
}

/** Up to `most` header rows that leave the grammar, each with the first place where it does. */
export function headerFaults(message: Message, most: number): SyntaxFault[] {
  const faults = message.faults.filter(({ kind }) => kind === 'header').slice(0, most);
  for (const row of message.rows) {
    const fault = faults.length < most ? rowFault(message, row) : undefined;
    if (fault) faults.push(fault);
  }
  return faults;
}
