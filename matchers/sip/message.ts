import type { Entry } from '../trace/trace.ts';
import { printable, toBuffer } from './bytes.ts';
import {
  type Address,
  type AuthField,
  type CSeq,
  readAddress,
  readAuthField,
  readCSeq,
  readVia,
  type Via,
} from './fields.ts';
import type { HeaderRow, SyntaxFault } from './head.ts';
import { headerKey, splitsAtCommas } from './header-names.ts';
import { type Parts, readParts } from './multipart.ts';
import { readSdp, type Sdp } from './sdp.ts';
import { type Parameterised, readInteger, readParameterised, splitOutsideQuotes } from './tokens.ts';
import { readUri, type Uri } from './uri.ts';

export interface StartLine {
  readonly text: string;
  readonly version: string;
  readonly method?: string;
  readonly requestUri?: string;
  readonly status?: number;
  readonly reason?: string;
}

// A test runner may load this module twice, so `instanceof` cannot tell a message.
const brand = Symbol.for('vitest-ims.message');

export function isMessage(value: unknown): value is Message {
  return typeof value === 'object' && value !== null && brand in value;
}

/** A SIP message as it was written. Headers are decoded on first use, and a faulty one never throws. */
export class Message {
  /** Every byte, as received. */
  readonly raw: Uint8Array;
  readonly startLine: string;
  readonly version: string;
  /** The method of a request; undefined in a response, whose `cseq` names it. */
  readonly method: string | undefined;
  readonly status: number | undefined;
  readonly reason: string | undefined;
  readonly rows: readonly HeaderRow[];
  /** The bytes that Content-Length covers, or all that follow the empty line when it is absent. */
  readonly body: Uint8Array;
  /** Faults in the framing. The grammar of each header is judged by `generic_sip_message`. */
  readonly faults: readonly SyntaxFault[];

  readonly #requestUri: string | undefined;
  #entry: Entry | undefined;
  #uri: Uri | undefined;
  #vias: readonly Via[] | undefined;
  #topVia: Via | undefined;
  #from: Address | undefined;
  #to: Address | undefined;
  #addresses: Map<string, readonly Address[]> | undefined;
  #cseq: CSeq | undefined;
  #contentType: string | undefined;
  #content: Parts | undefined;
  #sdp: Sdp | undefined;

  constructor(
    raw: Uint8Array,
    start: StartLine,
    rows: readonly HeaderRow[],
    body: Uint8Array,
    faults: readonly SyntaxFault[],
  ) {
    this.raw = raw;
    this.startLine = start.text;
    this.version = start.version;
    this.method = start.method;
    this.status = start.status;
    this.reason = start.reason;
    this.rows = rows;
    this.body = body;
    this.faults = faults;
    this.#requestUri = start.requestUri;
  }

  get [brand](): true {
    return true;
  }

  /** Its place in a trace, which gives its time, its addresses and what came before it. */
  get entry(): Entry | undefined {
    return this.#entry;
  }

  set entry(entry: Entry | undefined) {
    this.#entry = entry;
  }

  /** Seconds of protocol time since the trace began. */
  get time(): number | undefined {
    return this.#entry?.time;
  }

  get isRequest(): boolean {
    return this.method !== undefined;
  }

  /** `INVITE` or `180 Ringing`, safe to print. */
  get label(): string {
    return printable((this.method ?? `${this.status} ${this.reason}`).trim().slice(0, 48));
  }

  /** The Request-URI. */
  get uri(): Uri | undefined {
    if (this.#requestUri !== undefined) this.#uri ??= readUri(this.#requestUri);
    return this.#uri;
  }

  has(name: string): boolean {
    return this.header(name) !== undefined;
  }

  /** The first row of that name, whole. Names match in any case and in compact form. */
  header(name: string): string | undefined {
    return this.#first(headerKey(name));
  }

  #first(key: string): string | undefined {
    for (const row of this.rows) if (row.key === key) return row.value;
    return undefined;
  }

  /** Every value of that name, in order, whether on one row or on many. */
  values(name: string): string[] {
    const key = headerKey(name);
    let values: string[] | undefined;
    for (const row of this.rows) {
      if (row.key !== key) continue;
      const more = splitsAtCommas(key) ? splitOutsideQuotes(row.value, ',') : [row.value];
      if (values) for (const value of more) values.push(value);
      else values = more;
    }
    return values?.includes('') ? values.filter((value) => value !== '') : (values ?? []);
  }

  /** Whether a list such as Supported or Require holds the token, in any case. */
  lists(name: string, token: string): boolean {
    const wanted = token.toLowerCase();
    return this.values(name).some((value) => value.toLowerCase() === wanted);
  }

  /** A header that is one whole number, such as Expires or RSeq. */
  integer(name: string): number | undefined {
    return readInteger(this.header(name));
  }

  /** The values of a header such as Event or Security-Client. */
  parameterised(name: string): Parameterised[] {
    return this.values(name).map(readParameterised);
  }

  /** The rows of a header such as Authorization or WWW-Authenticate. */
  authFields(name: string): AuthField[] {
    return this.values(name).map(readAuthField);
  }

  /** The values of a header such as Path or P-Associated-URI. */
  addresses(name: string): readonly Address[] {
    const key = headerKey(name);
    if (key === 'from' || key === 'to') {
      const party = this[key];
      if (party && this.#first(key)) return [party];
    }
    this.#addresses ??= new Map();
    let addresses = this.#addresses.get(key);
    if (!addresses) {
      addresses = this.values(key).map(readAddress);
      this.#addresses.set(key, addresses);
    }
    return addresses;
  }

  // From and To hold one value, so a stray comma in a display name must not hide the rest.
  #party(key: 'from' | 'to'): Address | undefined {
    const text = this.#first(key) || this.values(key)[0];
    return text === undefined ? undefined : readAddress(text);
  }

  get vias(): readonly Via[] {
    this.#vias ??= this.values('via').map(readVia);
    return this.#vias;
  }

  get topVia(): Via | undefined {
    if (this.#vias) return this.#vias[0];
    if (this.#topVia) return this.#topVia;
    const text = this.values('via')[0];
    this.#topVia = text === undefined ? undefined : readVia(text);
    return this.#topVia;
  }

  get from(): Address | undefined {
    this.#from ??= this.#party('from');
    return this.#from;
  }

  get to(): Address | undefined {
    this.#to ??= this.#party('to');
    return this.#to;
  }

  get contacts(): readonly Address[] {
    return this.addresses('contact');
  }

  get routes(): readonly Address[] {
    return this.addresses('route');
  }

  get recordRoutes(): readonly Address[] {
    return this.addresses('record-route');
  }

  get callId(): string | undefined {
    return this.#first('call-id');
  }

  get cseq(): CSeq | undefined {
    this.#cseq ??= readCSeq(this.header('cseq') ?? '');
    return this.#cseq;
  }

  /** The event package that Event names. */
  get event(): string | undefined {
    return this.parameterised('event')[0]?.value;
  }

  /** The media type of the body, in lower case and without parameters. */
  get contentType(): string | undefined {
    const text = this.header('content-type');
    if (text !== undefined) this.#contentType ??= readParameterised(text).value.replace(/[ \t]/g, '');
    return this.#contentType;
  }

  get bodyText(): string {
    return toBuffer(this.body).toString('utf8');
  }

  /** The parts of a multipart body, or else the body as its one part. */
  get content(): Parts {
    this.#content ??= readParts(this.header('content-type') ?? '', this.body);
    return this.#content;
  }

  /** The session description: the body, or the first part of it that is one. */
  get sdp(): Sdp | undefined {
    if (this.#sdp || this.body.length === 0) return this.#sdp;
    const part = this.content.parts.find(({ contentType }) => contentType === 'application/sdp');
    this.#sdp = part && readSdp(toBuffer(part.body).toString('utf8'));
    return this.#sdp;
  }

  toString(): string {
    return toBuffer(this.raw).toString('utf8');
  }
}
