import { Buffer } from 'node:buffer';
import { excerpt } from './bytes.ts';
import { endOfHead } from './head.ts';
import { limits } from './limits.ts';

export type Frame =
  | { readonly kind: 'message'; readonly bytes: Uint8Array }
  /** RFC 5626 §3.5.1: a double CRLF between messages, which asks for a single one back. */
  | { readonly kind: 'ping'; readonly bytes: Uint8Array }
  /** The stream cannot be followed any further. `bytes` is the start of what was being read. */
  | { readonly kind: 'malformed'; readonly bytes: Uint8Array; readonly reason: string };

const KEPT_OF_MALFORMED = 2048;

function declaredLength(head: string): string | undefined {
  const name = /\n(?:content-length|l)[ \t]*:/i.exec(head);
  if (!name) return undefined;
  const rest = head.slice(name.index + name[0].length);
  return rest.slice(0, rest.search(/\n[^ \t]/)).trim();
}

/** Cuts a byte stream into SIP messages by Content-Length (RFC 3261 §18.3), however the stream was split. */
export class Framer {
  #buffer = Buffer.alloc(0);
  #start = 0;
  #end = 0;
  /** How much of the current message has been searched for its empty line. */
  #searched = 0;
  /** The size of the current message, once its head is complete. */
  #size: number | undefined;
  #crlfs = 0;
  #broken = false;

  /** The bytes of a message that is not yet complete. */
  get incomplete(): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#end);
  }

  push(chunk: Uint8Array): Frame[] {
    if (this.#broken) return [];
    this.#append(chunk);
    const frames: Frame[] = [];
    for (let frame = this.#next(); frame; frame = this.#next()) frames.push(frame);
    return frames;
  }

  #append(chunk: Uint8Array): void {
    if (this.#end + chunk.length > this.#buffer.length) {
      const held = this.incomplete;
      this.#buffer = Buffer.allocUnsafe(held.length * 2 + chunk.length);
      this.#buffer.set(held);
      this.#start = 0;
      this.#end = held.length;
    }
    this.#buffer.set(chunk, this.#end);
    this.#end += chunk.length;
  }

  #next(): Frame | undefined {
    while (
      this.#end - this.#start >= 2 &&
      this.#buffer[this.#start] === 0x0d &&
      this.#buffer[this.#start + 1] === 0x0a
    ) {
      this.#start += 2;
      this.#searched = 0;
      if (++this.#crlfs % 2 === 0) return { kind: 'ping', bytes: Buffer.from('\r\n\r\n') };
    }
    const held = this.#buffer.subarray(this.#start, this.#end);
    if (this.#size === undefined) {
      const headSize = endOfHead(held, Math.max(0, this.#searched - 2));
      this.#searched = held.length;
      if ((headSize < 0 ? held.length : headSize) > limits.messageBytes) {
        return this.#giveUp('The headers run past 1 MiB, which is the limit');
      }
      if (headSize < 0) return undefined;
      // A missing Content-Length is a broken rule, not a broken stream: the message is read as having no body.
      const length = declaredLength(held.toString('latin1', 0, headSize)) ?? '0';
      if (!/^\d+$/.test(length)) return this.#giveUp(`Content-Length is ${excerpt(length)}, so the message has no end`);
      this.#size = headSize + Number(length);
      if (this.#size > limits.messageBytes) {
        return this.#giveUp(`Content-Length is ${length.slice(0, 20)}, and the limit for a message is 1 MiB`);
      }
    }
    if (held.length < this.#size) return undefined;
    const bytes = Buffer.from(held.subarray(0, this.#size));
    this.#start += this.#size;
    this.#size = undefined;
    this.#searched = 0;
    this.#crlfs = 0;
    return { kind: 'message', bytes };
  }

  #giveUp(reason: string): Frame {
    const bytes = Buffer.from(this.incomplete.subarray(0, KEPT_OF_MALFORMED));
    this.#broken = true;
    this.#buffer = Buffer.alloc(0);
    this.#start = 0;
    this.#end = 0;
    this.#searched = 0;
    this.#size = undefined;
    return { kind: 'malformed', bytes, reason };
  }
}
