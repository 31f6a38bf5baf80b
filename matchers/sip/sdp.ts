import { readInteger, splitAt } from './tokens.ts';

export interface SdpLine {
  /** The whole line, without its line end. */
  readonly text: string;
  /** What precedes the first '=', trimmed; '' when there is no '='. */
  readonly type: string;
  readonly value: string;
  /** Counted from 1. */
  readonly number: number;
}

export interface Codec {
  readonly payloadType: string;
  /** As written in `a=rtpmap`, or as RFC 3551 assigns it; '' when unknown. */
  readonly name: string;
  readonly clockRate: number | undefined;
  readonly channels: number | undefined;
  /** The parameters of its `a=fmtp` line. */
  readonly fmtp: string | undefined;
}

/** The lines of the session, or of one media description. */
export class SdpSection {
  readonly lines: SdpLine[] = [];

  /** The values of all lines of one type, such as `b`. */
  values(type: string): string[] {
    const values: string[] = [];
    for (const line of this.lines) if (line.type === type) values.push(line.value);
    return values;
  }

  /** The values of all `a=name:value` lines; '' for each `a=name`. */
  attributes(name: string): string[] {
    return this.values('a')
      .filter((value) => value === name || value.startsWith(`${name}:`))
      .map((value) => value.slice(name.length + 1));
  }

  /** The number in `b=<modifier>:`. */
  bandwidth(modifier: string): number | undefined {
    const line = this.values('b').find((value) => value.startsWith(`${modifier}:`));
    return readInteger(line?.slice(modifier.length + 1).trim());
  }
}

const staticCodecs = new Map(
  Object.entries({ 0: 'PCMU/8000', 3: 'GSM/8000', 8: 'PCMA/8000', 9: 'G722/8000', 13: 'CN/8000', 18: 'G729/8000' }),
);

export class SdpMedia extends SdpSection {
  /** Such as `audio`. */
  readonly kind: string;
  readonly port: number | undefined;
  readonly protocol: string;
  readonly formats: readonly string[];

  constructor(description: string) {
    super();
    const [kind = '', port = '', protocol = '', ...formats] = splitAt(description.trim(), ' ').filter(Boolean);
    this.kind = kind;
    this.port = readInteger(splitAt(port, '/')[0]);
    this.protocol = protocol;
    this.formats = formats;
  }

  /** One for each format, in the order of the `m=` line. */
  get codecs(): Codec[] {
    const rtpmaps = this.#byFormat('rtpmap');
    const fmtps = this.#byFormat('fmtp');
    return this.formats.map((payloadType) => {
      const [name = '', rate, channels] = (rtpmaps.get(payloadType) ?? staticCodecs.get(payloadType) ?? '').split('/');
      return {
        payloadType,
        name,
        clockRate: readInteger(rate),
        channels: readInteger(channels),
        fmtp: fmtps.get(payloadType),
      };
    });
  }

  #byFormat(attribute: string): Map<string, string> {
    return new Map(
      this.attributes(attribute).map((value) => {
        const gap = value.indexOf(' ');
        return gap < 0 ? [value, ''] : [value.slice(0, gap), value.slice(gap + 1).trim()];
      }),
    );
  }
}

/** A session description with every line kept, in order and unrepaired, so that rules see its faults. */
export interface Sdp {
  readonly text: string;
  readonly lines: readonly SdpLine[];
  readonly session: SdpSection;
  readonly media: readonly SdpMedia[];
}

export function readSdp(text: string): Sdp {
  const rows = splitAt(text, '\n');
  if (rows.at(-1) === '') rows.pop();
  const session = new SdpSection();
  const media: SdpMedia[] = [];
  const lines = rows.map((row, i): SdpLine => {
    const content = row[row.length - 1] === '\r' ? row.slice(0, -1) : row;
    const equals = content.indexOf('=');
    const type = equals < 0 ? '' : content.slice(0, equals).trim();
    const line = { text: content, type, value: content.slice(equals + 1), number: i + 1 };
    if (type === 'm') media.push(new SdpMedia(line.value));
    (media.at(-1) ?? session).lines.push(line);
    return line;
  });
  return { text, lines, session, media };
}
