import { Buffer } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { limits } from '../sip/limits.ts';
import { CaptureError } from './errors.ts';
import type { SipListener } from './sighting.ts';
import { TextMessages } from './text.ts';

const otherFormats: readonly (readonly [signature: string, advice: string])[] = [
  ['1f8b', 'compressed with gzip. Unpack it first'],
  ['28b52ffd', 'compressed with zstd. Unpack it first'],
  ['fd377a58', 'compressed with xz. Unpack it first'],
  ['504b0304', 'a zip archive or an office document. Unpack it, or save it as plain text'],
  ['7b5c727466', 'rich text. Save it as plain text'],
  ['fffe0000', 'UTF-32. Save it as UTF-8'],
  ['0000feff', 'UTF-32. Save it as UTF-8'],
];

/** UTF-16 shows by its byte-order mark, or else by the zero in every ASCII character. */
export function utf16DecoderFor(start: Buffer): TextDecoder | undefined {
  const hex = start.toString('hex', 0, 6);
  if (/^(fffe|..00..00..00)/.test(hex)) return new TextDecoder('utf-16le');
  return /^(feff|00..00..00..)/.test(hex) ? new TextDecoder('utf-16be') : undefined;
}

/** Cuts a text file into lines, whatever its encoding and line ends, and those into messages. */
export class TextFile {
  readonly #messages: TextMessages;
  readonly #utf16: TextDecoder | undefined;
  /** A line whose end has not come, one character for each byte of UTF-8. */
  #rest = '';
  #line = 0;
  #hasLineFeeds = false;

  constructor(start: Buffer, listener: SipListener) {
    const other = otherFormats.find(([signature]) => start.toString('hex', 0, 8).startsWith(signature));
    if (other) throw new CaptureError(`The file is ${other[1]}.`);
    this.#utf16 = utf16DecoderFor(start);
    this.#messages = new TextMessages(listener);
  }

  push(chunk: Buffer): void {
    const text = (this.#utf16 ? Buffer.from(this.#utf16.decode(chunk, { stream: true })) : chunk).toString('latin1');
    this.#hasLineFeeds ||= text.includes('\n');
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      this.#take(this.#rest + text.slice(start, end + 1));
      this.#rest = '';
      start = end + 1;
    }
    this.#rest += text.slice(start);
    if (this.#rest.length <= 2 * limits.messageBytes) return;
    this.#take(this.#rest);
    this.#rest = '';
  }

  end(): void {
    if (this.#rest) this.#take(this.#rest);
    this.#messages.end();
  }

  #take(text: string): void {
    if (!this.#hasLineFeeds) {
      for (const line of text.split(/(?<=\r)/)) this.#messages.addLine(line.replace('\r', '\n'), ++this.#line);
      return;
    }
    // Writing CRLF in text mode on Windows doubles the CR.
    this.#messages.addLine(text.endsWith('\r\r\n') ? `${text.slice(0, -2)}\n` : text, ++this.#line);
  }
}
