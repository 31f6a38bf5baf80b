import { Buffer, isUtf8 } from 'node:buffer';
import { limits } from '../sip/limits.ts';
import { isStartLine, type SipListener } from './sighting.ts';

const CRLF = '\r\n';
const LENGTH_ROW = /^((?:content-length|l)[ \t]*:[ \t]*)(\d+)[ \t]*$/i;
/** A start line at the end of a line of a log. */
const LOGGED = /(?<=[\s:>"'\]])(?:[A-Z]{3,16} (?:sips?|tel|urn):\S{1,512} SIP\/2\.0|SIP\/2\.0 \d{3} [\w ]{0,64})$/;

/** Each character of its strings is one byte. */
interface Draft {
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

function withoutEnd(line: string): string {
  return line.slice(0, line.endsWith(CRLF) ? -2 : line.endsWith('\n') ? -1 : undefined);
}

function endsAtLine(text: string, size: number): boolean {
  return size <= text.length && (text[size - 1] === '\n' || /^[ \t]*(\r?\n|$)/.test(text.slice(size, size + 80)));
}

/** Saving changes line ends, so Content-Length may have counted them either way. */
function bodyOf({ body = [], declared }: Draft): { text: string; fits: boolean } {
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

function wireForm(draft: Draft): Buffer {
  const hasBody = draft.declared !== undefined || draft.head.some((row) => /^(content-type|c)[ \t]*:/i.test(row));
  const { text, fits } = hasBody ? bodyOf(draft) : { text: '', fits: false };
  const isRecounted = fits && text.length !== draft.declared;
  const head = isRecounted
    ? draft.head.map((row) => row.replace(LENGTH_ROW, (_, name) => name + text.length))
    : draft.head;
  return Buffer.from(head.join(CRLF) + CRLF + CRLF + text, 'latin1');
}

/** Finds the SIP messages among the lines of a text, and gives them the form that they had on the wire. */
export class TextMessages {
  readonly #listener: SipListener;
  #draft: Draft | undefined;
  #isLastLineWhole = true;

  constructor(listener: SipListener) {
    this.#listener = listener;
  }

  /** `text` has its line end, and one character for each byte. */
  addLine(text: string, line: number): void {
    const content = withoutEnd(text);
    const start = this.#startIn(content);
    const draft = this.#draft;
    if (start !== undefined) {
      this.#finish();
      this.#draft = { line, indent: /^[ \t]*/.exec(content)?.[0] ?? '', head: [start], bodySize: 0, size: 0 };
    } else if (draft) {
      this.#extend(draft, text.startsWith(draft.indent) ? text.slice(draft.indent.length) : text);
      if (draft.size > 2 * limits.messageBytes) this.#finish();
    }
  }

  end(): void {
    const draft = this.#draft;
    const isCutInHead = draft && !draft.body && draft.declared === undefined && !this.#isLastLineWhole;
    const isCutInBody = draft?.declared && draft.bodySize + 2 < draft.declared && !this.#isLastLineWhole;
    if (!isCutInHead && !isCutInBody) return void this.#finish();
    this.#listener.warn(`The file is truncated within the message at line ${draft?.line}, which is left out.`);
  }

  #startIn(content: string): string | undefined {
    if (content.length > 4096 || !/SIP\//i.test(content)) return undefined;
    const { body, nests, bodySize = 0, declared = 0 } = this.#draft ?? {};
    if (body && nests && bodySize < declared - body.length) return undefined;
    const bare = content.replace(/^(?:\xef\xbb\xbf)?[ \t]*/, '');
    if (this.#draft && !body)
      return isStartLine(bare) && !/^\s/.test(content.slice(this.#draft.indent.length)) ? bare : undefined;
    const logged = LOGGED.exec(content)?.[0];
    return isStartLine(bare) && !/^\S+ .* [A-Z]+ \S+ SIP/.test(bare) ? bare : logged;
  }

  #extend(draft: Draft, text: string): void {
    const content = withoutEnd(text);
    draft.size += text.length;
    this.#isLastLineWhole = content !== text;
    if (draft.body) {
      draft.body.push(text);
      draft.bodySize += content.length + 2;
    } else if (/^[ \t]*$/.test(content)) draft.body = [];
    else if (draft.declared !== undefined && /^[-=<>#*`~]{2}/.test(content)) this.#finish();
    else {
      draft.head.push(content);
      const length = LENGTH_ROW.exec(content)?.[2];
      if (length !== undefined) draft.declared ??= Number(length);
      draft.nests ||= /^(content-type|c)[ \t]*:[ \t]*(message|multipart)\//i.test(content);
    }
  }

  #finish(): void {
    const draft = this.#draft;
    this.#draft = undefined;
    // A start line alone is a log's summary of a message.
    if (!draft || draft.head.length < 2) return;
    if (!isUtf8(Buffer.from(draft.head.join(''), 'latin1'))) {
      this.#listener.warn(`The message at line ${draft.line} is not UTF-8. If an editor changed it, save it as UTF-8.`);
    }
    this.#listener.onSip(wireForm(draft), { line: draft.line });
  }
}
