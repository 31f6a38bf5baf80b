/** Bytes that cannot be read as a SIP message at all. Lesser faults are listed in `Message.faults`. */
export class SipParseError extends Error {
  override readonly name = 'SipParseError';
  readonly reason: string;
  readonly line: number;
  readonly column: number;

  constructor(reason: string, line = 1, column = 1) {
    super(`${reason} (line ${line}, column ${column})`);
    this.reason = reason;
    this.line = line;
    this.column = column;
  }
}
