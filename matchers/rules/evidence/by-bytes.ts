import { Buffer } from 'node:buffer';
import { crc32 } from 'node:zlib';
import { Recent } from './recent.ts';

/** What was noted of recent messages, found by their exact bytes. It forgets as `Recent` does. */
export class ByBytes<Value extends { readonly bytes: Uint8Array }> {
  readonly #values: Recent<Value, number>;

  constructor(capacity: number) {
    this.#values = new Recent(capacity);
  }

  /** The value with these bytes if there is one, and the key under which to `set` one. */
  find(bytes: Uint8Array): { key: number; value: Value | undefined } {
    // Other bytes may have the same checksum, and then the next key is tried.
    for (let key = crc32(bytes) | 0; ; key++) {
      const value = this.#values.get(key);
      if (!value || Buffer.compare(value.bytes, bytes) === 0) return { key, value };
    }
  }

  set(key: number, value: Value): void {
    this.#values.set(key, value);
  }

  forgetOlderHalf(): void {
    this.#values.forgetOlderHalf();
  }
}
