import type { Buffer } from 'node:buffer';
import { excerpt, toBuffer } from './bytes.ts';
import { SipParseError } from './errors.ts';
import { endOfHead, type HeaderRow, readLines, readRows, type SyntaxFault } from './head.ts';
import { limits } from './limits.ts';
import { Message, type StartLine } from './message.ts';
import { readInteger } from './tokens.ts';

function readStartLine(text: string, line: number): StartLine {
  const response = /^(SIP\/[^ \t]*)[ \t]+(\d+)(?:[ \t](.*))?$/is.exec(text);
  if (response) return { text, version: response[1] as string, status: Number(response[2]), reason: response[3] ?? '' };

  const trimmed = text.trimEnd();
  const first = trimmed.search(/[ \t]/);
  const last = Math.max(trimmed.lastIndexOf(' '), trimmed.lastIndexOf('\t'));
  const version = trimmed.slice(last + 1);
  if (first < 1 || !/^SIP\//i.test(version)) {
    throw new SipParseError(`${excerpt(text)} is neither a SIP request line nor a status line`, line);
  }
  return { text, version, method: trimmed.slice(0, first), requestUri: trimmed.slice(first, last).trim() };
}

function readBody(rest: Buffer, rows: readonly HeaderRow[], faults: SyntaxFault[]): Buffer {
  const row = rows.find(({ key }) => key === 'content-length');
  const length = readInteger(row?.value);
  if (!row || length === undefined) return rest;
  if (length > rest.length) {
    const message = `Content-Length is ${row.value.slice(0, 20)}, but ${rest.length} bytes follow the empty line`;
    faults.push({ kind: 'length', message, line: row.line, column: row.column });
  }
  // RFC 3261 §18.3: what a datagram holds past Content-Length is not part of the message.
  return length < rest.length ? rest.subarray(0, length) : rest;
}

/**
 * Reads one SIP message, and keeps its faults in `faults` so that the rest can be judged.
 * Throws `SipParseError` when there is no start line, or the input is past one of the `limits`.
 */
export function parse(input: string | Uint8Array): Message {
  const raw = toBuffer(input);
  if (raw.length > limits.messageBytes) {
    throw new SipParseError(`The message has ${raw.length} bytes, and the limit is 1 MiB`);
  }
  // RFC 3261 §7.5: CRLF before the start line is ignored.
  let start = 0;
  while (raw[start] === 0x0d && raw[start + 1] === 0x0a) start += 2;
  if (start === raw.length) throw new SipParseError('The message is empty');
  const firstLine = 1 + start / 2;

  const faults: SyntaxFault[] = [];
  const found = endOfHead(raw, start);
  const bodyStart = found < 0 ? raw.length : found;
  const lines = readLines(raw.toString('utf8', start, bodyStart), firstLine, faults);
  const startLine = readStartLine(lines[0] ?? '', firstLine);
  const rows = readRows(lines, 1, firstLine, faults);
  if (found < 0) {
    faults.push({
      kind: 'empty-line',
      message: 'No empty line ends the headers',
      line: firstLine + lines.length,
      column: 1,
    });
  }
  return new Message(raw, startLine, rows, readBody(raw.subarray(bodyStart), rows, faults), faults);
}

/** Like `parse`, but returns the error. Tell the two apart with `isMessage`. */
export function tryParse(input: string | Uint8Array): Message | SipParseError {
  try {
    return parse(input);
  } catch (error) {
    if (error instanceof SipParseError) return error;
    throw error;
  }
}
