import { Buffer } from 'node:buffer';

/** Views bytes as a Buffer without copying them. Text is encoded as UTF-8. */
export function toBuffer(data: string | Uint8Array): Buffer {
  if (typeof data === 'string') return Buffer.from(data, 'utf8');
  return Buffer.isBuffer(data) ? data : Buffer.from(data.buffer, data.byteOffset, data.byteLength);
}

/** The start of untrusted text, quoted, with nothing in it that a terminal would act on. */
export function excerpt(text: string, length = 60): string {
  return `"${printable(text.slice(0, length))}${text.length > length ? '…' : ''}"`;
}

const escapes: Record<string, string> = { '\r': '\\r', '\n': '\\n', '\t': '\\t' };

/** Spells out control and direction-changing characters, so that text from a UE stays text. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029\ufeff\ufffe\uffff]/gu, (character) => {
    const code = character.charCodeAt(0);
    const hex = code.toString(16);
    return escapes[character] ?? (code < 0x100 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`);
  });
}
