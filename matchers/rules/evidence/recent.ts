/** A map that forgets. It holds the last `capacity` keys that were set, and at most twice as many. */
export class Recent<Value, Key = string> {
  readonly #capacity: number;
  #young = new Map<Key, Value>();
  #old: Map<Key, Value> | undefined;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: Key): Value | undefined {
    return this.#young.get(key) ?? this.#old?.get(key);
  }

  set(key: Key, value: Value): void {
    this.#young.set(key, value);
    if (this.#young.size < this.#capacity) return;
    this.#old = this.#young;
    this.#young = new Map();
  }

  forgetOlderHalf(): void {
    const entries = [...(this.#old ?? []), ...this.#young];
    this.#young = new Map(entries.slice(Math.ceil(entries.length / 2)));
    this.#old = undefined;
  }
}
