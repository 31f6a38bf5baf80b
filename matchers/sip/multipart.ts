import { Buffer } from 'node:buffer';
import { toBuffer } from './bytes.ts';
import { SipParseError } from './errors.ts';
import { endOfHead, readLines, readRows } from './head.ts';
import { limits } from './limits.ts';
import { readParameterised, unquote } from './tokens.ts';

/** A body that is not itself multipart. */
export interface BodyPart {
  /** In lower case and without parameters. */
  readonly contentType: string;
  readonly body: Uint8Array;
}

export interface Parts {
  readonly parts: readonly BodyPart[];
  /** Why the body could not be read to its end. */
  readonly fault?: string | undefined;
}

const LONGEST_BOUNDARY = 70;

/** RFC 2046 §5.1.1. Undefined when the closing delimiter is missing. */
function split(body: Buffer, boundary: string): Buffer[] | undefined {
  const delimiter = Buffer.from(`\r\n--${boundary}`);
  const sections: Buffer[] = [];
  const opensAtOnce = body.subarray(0, delimiter.length - 2).equals(delimiter.subarray(2));
  let start: number | undefined;
  for (let at = opensAtOnce ? -2 : body.indexOf(delimiter); at !== -1; at = body.indexOf(delimiter, at + 2)) {
    let end = at + delimiter.length;
    const closes = body[end] === 0x2d && body[end + 1] === 0x2d;
    while (body[end] === 0x20 || body[end] === 0x09) end++;
    if (!closes && (body[end] !== 0x0d || body[end + 1] !== 0x0a)) continue;
    if (start !== undefined) sections.push(body.subarray(start, at));
    if (closes) return sections;
    start = end + 2;
  }
  return undefined;
}

function readSection(section: Buffer): [type: string, body: Buffer] {
  const found = section[0] === 0x0d && section[1] === 0x0a ? 2 : endOfHead(section, 0);
  const end = found < 0 ? section.length : found;
  const rows = readRows(readLines(section.toString('utf8', 0, end), 1, []), 0, 1, []);
  return [rows.find(({ key }) => key === 'content-type')?.value ?? 'text/plain', section.subarray(end)];
}

function collect(type: string, body: Buffer, depth: number, parts: BodyPart[]): string | undefined {
  const { value, params } = readParameterised(type);
  const contentType = value.replace(/[ \t]/g, '');
  if (!contentType.startsWith('multipart/')) {
    parts.push({ contentType, body });
    return undefined;
  }
  if (depth >= limits.nesting)
    return `The body has more than ${limits.nesting} levels of multipart, which is the limit`;
  const boundary = unquote(params.get('boundary') ?? '');
  if (boundary === '' || boundary.length > LONGEST_BOUNDARY) {
    return `A multipart body needs a boundary of 1 to ${LONGEST_BOUNDARY} characters`;
  }
  const sections = split(body, boundary);
  if (!sections) return 'The multipart body has no closing boundary';
  for (const section of sections) {
    const fault = collect(...readSection(section), depth + 1, parts);
    if (fault) return fault;
  }
  return undefined;
}

/** The innermost parts of a body, with their bytes untouched. A body that is not multipart is its own one part. */
export function readParts(contentType: string, body: Uint8Array): Parts {
  const parts: BodyPart[] = [];
  try {
    return { parts, fault: body.length === 0 ? undefined : collect(contentType, toBuffer(body), 0, parts) };
  } catch (error) {
    if (error instanceof SipParseError) return { parts, fault: error.reason };
    throw error;
  }
}
