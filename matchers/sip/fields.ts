import { readHostPort } from './host.ts';
import { closingQuote, isQuoted, noParams, type Params, readParams, splitOutsideQuotes, unquote } from './tokens.ts';
import { readUri, type Uri } from './uri.ts';

/** A value of From, To, Contact, Route and their like. */
export interface Address {
  readonly text: string;
  readonly displayName: string | undefined;
  readonly uri: Uri;
  /** Whether the URI stands in angle brackets. */
  readonly angled: boolean;
  readonly params: Params;
  readonly tag: string | undefined;
}

function paramsFrom(text: string, start: number): Params {
  if (start >= text.length) return noParams;
  const isAtParams = text[start] === ';';
  return readParams(splitOutsideQuotes(text.slice(isAtParams ? start + 1 : start), ';'), isAtParams ? 0 : 1);
}

export function readAddress(text: string): Address {
  const nameEnd = text.startsWith('"') ? closingQuote(text, 0) : 0;
  const open = text.indexOf('<', nameEnd);
  const semicolon = text.indexOf(';', nameEnd);
  // A '<' after a semicolon is inside a parameter, as in +sip.instance="<urn:…>".
  const angled = open >= 0 && (semicolon < 0 || open < semicolon || text.lastIndexOf('"', open) <= nameEnd);
  const found = angled ? text.indexOf('>', open) : semicolon;
  const end = found < 0 ? text.length : found;
  const params = paramsFrom(text, angled ? end + 1 : end);
  const name = angled && open > 0 ? text.slice(0, open).trim() : '';
  return {
    text,
    displayName: name === '' ? undefined : unquote(name),
    uri: readUri(text.slice(angled ? open + 1 : 0, end).trim()),
    angled,
    params,
    tag: params.get('tag'),
  };
}

export interface Via {
  readonly text: string;
  /** As written, such as `SIP`. */
  readonly protocol: string;
  readonly version: string;
  /** In upper case, such as `UDP`. */
  readonly transport: string;
  readonly host: string;
  readonly port: number | undefined;
  readonly params: Params;
  readonly branch: string | undefined;
}

type SentProtocol = Pick<Via, 'protocol' | 'version' | 'transport'>;

/** Nearly every Via starts in one of these ways, and then that part needs no reading. */
const usualStarts = ['UDP', 'TCP', 'TLS'].map((transport) => ({
  start: `SIP/2.0/${transport} `,
  sent: { protocol: 'SIP', version: '2.0', transport },
}));

/** The protocol at the start of a Via, and what follows it. */
function readSentProtocol(head: string): [sent: SentProtocol, sentBy: string] {
  for (const { start, sent } of usualStarts) {
    if (head.slice(0, start.length) === start) return [sent, head.slice(start.length)];
  }
  const first = head.indexOf('/');
  const second = first < 0 ? -1 : head.indexOf('/', first + 1);
  const rest = head.slice(second + 1).trimStart();
  const gap = rest.search(/[ \t]/);
  const sent = {
    protocol: first < 0 ? '' : head.slice(0, first).trimEnd(),
    version: second < 0 ? '' : head.slice(first + 1, second).trim(),
    transport: (gap < 0 ? rest : rest.slice(0, gap)).toUpperCase(),
  };
  return [sent, gap < 0 ? '' : rest.slice(gap + 1)];
}

export function readVia(text: string): Via {
  const parts = splitOutsideQuotes(text, ';');
  const [{ protocol, version, transport }, sentBy] = readSentProtocol(parts[0] as string);
  const { host, port } = readHostPort(sentBy.trimStart());
  const params = readParams(parts, 1);
  return { text, protocol, version, transport, host, port, params, branch: params.get('branch') };
}

export interface CSeq {
  readonly number: number;
  readonly method: string;
}

export function readCSeq(text: string): CSeq | undefined {
  const match = /^(\d+)[ \t]+(\S+)$/.exec(text);
  return match ? { number: Number(match[1]), method: match[2] as string } : undefined;
}

/** A challenge or credentials: one row of WWW-Authenticate, Authorization or their proxy twins. */
export interface AuthField {
  readonly text: string;
  /** In lower case, such as `digest`. */
  readonly scheme: string;
  /** By lower-case name, with quotes removed. */
  readonly params: Params;
  /** The names of the parameters that were quoted. */
  readonly quoted: ReadonlySet<string>;
}

export function readAuthField(text: string): AuthField {
  const gap = text.search(/[ \t]/);
  const written = [...(gap < 0 ? noParams : readParams(splitOutsideQuotes(text.slice(gap + 1), ',')))];
  return {
    text,
    scheme: (gap < 0 ? text : text.slice(0, gap)).toLowerCase(),
    params: new Map(written.map(([name, value]) => [name, unquote(value)])),
    quoted: new Set(written.filter(([, value]) => isQuoted(value)).map(([name]) => name)),
  };
}
