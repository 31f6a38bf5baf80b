import { Buffer } from 'node:buffer';
import type { Subscriber } from '../../fixtures/subscriber.ts';
import { deriveOpc } from '../../matchers/auth/milenage.ts';
import { toBuffer } from '../../matchers/sip/bytes.ts';

/** Masking a shorter password would eat into ordinary words and numbers, and so show what it is. */
const SHORTEST_MASKED = 4;

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function eitherCase(hex: string): string {
  return hex.replace(/[a-f]/gi, (digit) => `[${digit.toLowerCase()}${digit.toUpperCase()}]`);
}

function patternOf({ k, op, opc, password, privateId, publicId }: Subscriber): RegExp {
  const derived = op && toBuffer(deriveOpc(Buffer.from(k, 'hex'), Buffer.from(op, 'hex'))).toString('hex');
  const keys = [k, op, opc, derived].flatMap((key) => (key ? [eitherCase(key)] : []));
  const isMaskable = password.length >= SHORTEST_MASKED && !`${privateId} ${publicId}`.includes(password);
  const basic = Buffer.from(`${privateId}:${password}`).toString('base64');
  const spellings = isMaskable
    ? [password, toBuffer(password).toString('latin1'), encodeURIComponent(password), basic]
    : [basic];
  return new RegExp([...keys, ...spellings.map(escaped)].join('|'), 'g');
}

/** Keeps the subscriber's K, OP and password out of reports, should the UE send or log one. Lengths are kept. */
export class Mask {
  readonly #pattern: RegExp;

  constructor(subscriber: Subscriber) {
    this.#pattern = patternOf(subscriber);
  }

  text(text: string): string {
    return text.replace(this.#pattern, (secret) => '*'.repeat(secret.length));
  }

  bytes(bytes: Uint8Array): Buffer {
    return Buffer.from(this.text(toBuffer(bytes).toString('latin1')), 'latin1');
  }

  /** A copy of plain data, with each of its strings masked. */
  data<T>(value: T): T {
    return JSON.parse(
      JSON.stringify(value, (_, item: unknown) => (typeof item === 'string' ? this.text(item) : item)),
    ) as T;
  }

  /** Changes the error itself, since a test runner knows an assertion by its class. */
  error(error: unknown, depth = 0): void {
    if (typeof error !== 'object' || error === null || depth > 3) return;
    for (const key of ['message', 'stack', 'actual', 'expected']) {
      const value: unknown = Reflect.get(error, key);
      if (typeof value === 'string') Reflect.set(error, key, this.text(value));
    }
    this.error(Reflect.get(error, 'cause'), depth + 1);
  }
}
