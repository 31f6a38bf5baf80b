import { Buffer } from 'node:buffer';

const CRLF = '\r\n';
export const LENGTH_ROW = /^((?:content-length|l)[ \t]*:[ \t]*)(\d+)[ \t]*$/i;

/** Each character of its strings is one byte. */
export interface SavedMessage {
  readonly line: number;
  readonly indent: string;
  readonly head: string[];
  /** Each line with the end that it has in the file. Undefined until the empty line. */
  body?: string[];
  bodySize: number;
  size: number;
  declared?: number;
  /** Whether its body may hold a start line, as message/sipfrag does. */
  nests?: boolean;
}

export function withoutEnd(line: string): string {
  return line.slice(0, line.endsWith(CRLF) ? -2 : line.endsWith('\n') ? -1 : undefined);
}

function endsAtLine(text: string, size: number): boolean {
  return size <= text.length && (text[size - 1] === '\n' || /^[ \t]*(\r?\n|$)/.test(text.slice(size, size + 80)));
}

/** Saving changes line ends, so Content-Length may have counted them either way. */
function bodyOf({ body = [], declared }: SavedMessage): { text: string; fits: boolean } {
  const lines = body.map(withoutEnd);
  const asSent = lines.map((line) => line + CRLF).join('');
  if (declared === 0 && !/^v=0/.test(asSent)) return { text: '', fits: true };
  const isWhole = (text: string, size: number): boolean =>
    endsAtLine(text, size) && !/^(\r?\n)?[a-z]=/.test(text.slice(size, size + 4));
  if (declared) {
    if (isWhole(asSent, declared)) return { text: asSent.slice(0, declared), fits: true };
    const asSaved = body.join('');
    for (const text of [asSaved, `${lines.join('\n')}\n`]) {
      if (!isWhole(text, declared)) continue;
      const found = text.slice(0, declared);
      return { text: asSaved.includes(CRLF) && text === asSaved ? found : found.replaceAll('\n', CRLF), fits: true };
    }
  }
  // What follows an empty line is the log's own, unless the body is multipart.
  const gap = asSent.startsWith('--') ? asSent.trimEnd().length : `${CRLF}${asSent}${CRLF}`.indexOf(CRLF + CRLF) - 2;
  return { text: gap > 0 ? asSent.slice(0, gap) + CRLF : '', fits: false };
}

/** Spaces after every line come from the screen that the text was copied from. After some lines they are the UE's. */
function unpadded(message: SavedMessage): SavedMessage {
  if (!message.head.every((row) => /[ \t]/.test(row.slice(-1)))) return message;
  const body = (message.body ?? []).map((line) => `${trimmed(withoutEnd(line))}\n`);
  return { ...message, head: message.head.map(trimmed), body };
}

// String.trimEnd would also take the byte A0 off a character of UTF-8.
function trimmed(line: string): string {
  let end = line.length;
  while (line[end - 1] === ' ' || line[end - 1] === '\t') end--;
  return line.slice(0, end);
}

/** The bytes that a saved message had on the wire. */
export function wireForm(saved: SavedMessage): Buffer {
  const message = unpadded(saved);
  const hasBody = message.declared !== undefined || message.head.some((row) => /^(content-type|c)[ \t]*:/i.test(row));
  const { text, fits } = hasBody ? bodyOf(message) : { text: '', fits: false };
  const isRecounted = fits && text.length !== message.declared;
  const head = isRecounted
    ? message.head.map((row) => row.replace(LENGTH_ROW, (_, name) => name + text.length))
    : message.head;
  return Buffer.from(head.join(CRLF) + CRLF + CRLF + text, 'latin1');
}
