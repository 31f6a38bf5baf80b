import { Buffer } from 'node:buffer';

function isBlank(line: string | undefined): boolean {
  return line?.trim() === '';
}

function dedented(text: string): string[] {
  const lines = text.trimStart().split(/\r?\n/);
  while (isBlank(lines.at(-1))) lines.pop();
  // The first header row cannot continue another, so what precedes it is indentation. Deeper lines stay folded.
  const indent = /^[ \t]*/.exec(lines[1] ?? '')?.[0] ?? '';
  return lines.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line));
}

/**
 * Makes wire form of pasted text: no byte-order mark, indentation or blank lines around it, CRLF line ends, and the
 * empty line after the headers. `Content-Length: auto` is replaced by the size of the body.
 */
export function sip(text: string | TemplateStringsArray, ...values: readonly unknown[]): string {
  const whole = typeof text === 'string' ? text : String.raw({ raw: text.map((s, i) => s ?? text.raw[i]) }, ...values);
  const lines = dedented(whole).map((line) => `${line}\r\n`);
  const gap = lines.findIndex(isBlank);
  const body = gap < 0 ? '' : lines.slice(gap + 1).join('');
  const head = (gap < 0 ? lines : lines.slice(0, gap)).join('');
  const length = String(Buffer.byteLength(body));
  return `${head.replace(/^((?:content-length|l)[ \t]*:[ \t]*)auto[ \t]*$/im, (_, name) => name + length)}\r\n${body}`;
}

/** What shows that a string was pasted and is not wire form; empty when nothing does. */
export function signsOfPasting(text: string): string[] {
  const unmarked = text.replace(/^\ufeff/, '');
  const start = unmarked.search(/\S/);
  if (start < 0) return [];
  const lead = unmarked.slice(0, start);
  const firstEnd = unmarked.indexOf('\n', start);
  const signs: [boolean, string][] = [
    [unmarked !== text, 'a byte-order mark'],
    [lead.replaceAll('\r\n', '').includes('\n'), 'blank lines before it'],
    [/[ \t]$/.test(lead) || (firstEnd > 0 && /[ \t]/.test(unmarked.charAt(firstEnd + 1))), 'indentation'],
    [firstEnd > 0 && unmarked[firstEnd - 1] !== '\r', 'LF line ends'],
    [firstEnd > 0 && !/\n\r?\n/.test(unmarked), 'no empty line after the headers'],
  ];
  return signs.filter(([shown]) => shown).map(([, sign]) => sign);
}
