import { Buffer } from 'node:buffer';
import { toBuffer } from './bytes.ts';
import { headerKey } from './header-names.ts';
import type { Message } from './message.ts';

/** Headers by name. A list gives one row for each item, and `undefined` or an empty list gives none. */
export type HeaderValues = Readonly<Record<string, string | number | readonly string[] | undefined>>;

/** A message under construction. It checks nothing, so that a spec can send a broken one. */
export class Draft {
  startLine: string;
  rows: [name: string, value: string][] = [];
  body: Uint8Array = Buffer.alloc(0);

  constructor(startLine: string, headers: HeaderValues = {}) {
    this.startLine = startLine;
    this.setAll(headers);
  }

  /** An editable copy. Its Content-Length is computed anew. */
  static from(message: Message): Draft {
    const draft = new Draft(message.startLine);
    draft.rows = message.rows.filter(({ key }) => key !== 'content-length').map(({ name, value }) => [name, value]);
    draft.body = message.body;
    return draft;
  }

  /** The first row of that name. */
  get(name: string): string | undefined {
    return this.rows[this.#indexOf(name)]?.[1];
  }

  /** Replaces every row of that name, in the place of the first. */
  set(name: string, value: HeaderValues[string]): this {
    const index = this.#indexOf(name);
    if (index >= 0) this.remove(name);
    const values = value === undefined ? [] : typeof value === 'object' ? value : [String(value)];
    this.rows.splice(index < 0 ? this.rows.length : index, 0, ...values.map((item): [string, string] => [name, item]));
    return this;
  }

  setAll(headers: HeaderValues): this {
    for (const [name, value] of Object.entries(headers)) this.set(name, value);
    return this;
  }

  add(name: string, value: string): this {
    this.rows.push([name, value]);
    return this;
  }

  remove(name: string): this {
    const key = headerKey(name);
    this.rows = this.rows.filter((row) => headerKey(row[0]) !== key);
    return this;
  }

  /** Rewrites the Request-URI. */
  setUri(uri: string): this {
    const line = this.startLine;
    this.startLine = `${line.slice(0, line.indexOf(' '))} ${uri}${line.slice(line.lastIndexOf(' '))}`;
    return this;
  }

  setBody(contentType: string, body: string | Uint8Array): this {
    this.body = toBuffer(body);
    return this.set('Content-Type', contentType);
  }

  /** Wire form. Content-Length is computed, unless a row states it. */
  toBytes(): Uint8Array {
    const length = this.#indexOf('content-length') < 0 ? `Content-Length: ${this.body.length}\r\n` : '';
    return writeMessage(this.startLine, this.rows, length, this.body);
  }

  #indexOf(name: string): number {
    const key = headerKey(name);
    return this.rows.findIndex((row) => headerKey(row[0]) === key);
  }
}

function writeMessage(
  startLine: string,
  rows: readonly (readonly [string, string])[],
  lastRow: string,
  body: Uint8Array,
): Uint8Array {
  const head = rows.map(([name, value]) => (value === '' ? `${name}:\r\n` : `${name}: ${value}\r\n`)).join('');
  return Buffer.concat([Buffer.from(`${startLine}\r\n${head}${lastRow}\r\n`), body]);
}

/** Writes a message with its rows unfolded and CRLF at each line end. No row is added or changed. */
export function serialise(message: Message): Uint8Array {
  return writeMessage(
    message.startLine,
    message.rows.map(({ name, value }) => [name, value] as const),
    '',
    message.body,
  );
}
