import type { Buffer } from 'node:buffer';
import type { Message } from '../sip/message.ts';
import type { Side, Wire } from '../trace/packet.ts';
import type { Warn } from './errors.ts';

/** Where in the file something was found. */
export interface Place {
  /** The number of the packet that completed it, as in Wireshark. */
  readonly packet?: number | undefined;
  /** In a text file: the line on which it starts. */
  readonly line?: number | undefined;
  /** Seconds since the first packet. */
  readonly time?: number | undefined;
  /** Who sent it, if the file says so. */
  readonly from?: Side | undefined;
}

/** A SIP message in a file. */
export interface Sighting {
  readonly message: Message;
  readonly place: Place;
  readonly wire: Wire | undefined;
}

/** A UE at one end of a message. Text may not tell where it is. */
export interface UeEnd {
  readonly host: string | undefined;
  readonly port?: number | undefined;
}

export interface UeEnds {
  readonly sender?: UeEnd | undefined;
  readonly receiver?: UeEnd | undefined;
}

export interface SipListener {
  /** The bytes are valid during the call only. */
  onSip(bytes: Buffer, place: Place, wire?: Wire): void;
  /** SIP between these addresses may have gone unread. */
  onLoss(source: string, destination: string): void;
  warn: Warn;
}

const LONGEST_START_LINE = 4096;

/** Generous, so that a faulty start line is judged and not passed over. */
export function isStartLine(line: string): boolean {
  return /^(?:SIP\/\d\S*[ \t]+\d|[\w.!%*+`'~-]+[ \t].*[ \t]SIP\/\d+\.\d+[ \t]{0,64}\r?$)/i.test(line);
}

/** The first line that is not empty; undefined while its end has not come. */
export function firstLine(bytes: Buffer): string | undefined {
  let start = 0;
  while (bytes[start] === 0x0d || bytes[start] === 0x0a) start++;
  const end = bytes.indexOf(0x0a, start);
  if ((end < 0 ? bytes.length : end) - start > LONGEST_START_LINE) return '';
  return end < 0 ? undefined : bytes.toString('latin1', start, end);
}

export function startsAsSip(bytes: Buffer): boolean {
  return isStartLine(firstLine(bytes) ?? '');
}

/** Also for a payload that was cut within its first line. */
export function mayBeSip(bytes: Buffer): boolean {
  return /^(?:SIP\/2\.0 |[A-Z]{3,16} (?:sips?|tel|urn):)/.test(bytes.toString('latin1', 0, 24));
}
