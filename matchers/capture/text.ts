import { Buffer, isUtf8 } from 'node:buffer';
import { limits } from '../sip/limits.ts';
import { isStartLine, type SipListener } from './sighting.ts';
import { LENGTH_ROW, type SavedMessage, wireForm, withoutEnd } from './text-form.ts';

const NO_BREAK_SPACE = '\xc2\xa0';
// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with one
const COLOUR = /\x1b\[[\d;]{0,32}[mK]/g;
/** A start line at the end of a line of a log. */
const LOGGED = /(?<=[\s:>"'\]])(?:[A-Z]{3,16} (?:sips?|tel|urn):\S{1,512} SIP\/2\.0|SIP\/2\.0 \d{3} [\w ]{0,64})$/;

/** Finds the SIP messages among the lines of a text, and gives them the form that they had on the wire. */
export class TextMessages {
  readonly #listener: SipListener;
  #draft: SavedMessage | undefined;
  #isLastLineWhole = true;

  constructor(listener: SipListener) {
    this.#listener = listener;
  }

  /** `text` has its line end, and one character for each byte. */
  addLine(saved: string, line: number): void {
    const text = this.#withoutMarkup(saved);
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

  /** Takes out what a terminal or a web page adds to text that is copied from it. */
  #withoutMarkup(saved: string): string {
    if (!saved.includes('\x1b') && !saved.includes(NO_BREAK_SPACE)) return saved;
    const plain = saved.replace(COLOUR, '');
    const isQuoted = (index: number): boolean => index % 2 === 1;
    const parts = plain.split('"').map((part, i) => (isQuoted(i) ? part : part.replaceAll(NO_BREAK_SPACE, ' ')));
    const isContent = this.#draft?.body && this.#draft.bodySize < (this.#draft.declared ?? 0);
    const text = isContent ? plain : parts.join('"');
    if (plain !== saved) this.#listener.warn('Terminal colour codes in the text are left out.');
    if (text !== plain) this.#listener.warn('No-break spaces in the text are read as spaces.');
    return text;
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

  #extend(draft: SavedMessage, text: string): void {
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
