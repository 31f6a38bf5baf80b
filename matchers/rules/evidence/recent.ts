/** A map that forgets. It holds the last `capacity` keys that were set, and at most twice as many. */
export class Recent<Value> {
  readonly #capacity: number;
  #young = new Map<string, Value>();
  #old: Map<string, Value> | undefined;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: string): Value | undefined {
    return this.#young.get(key) ?? this.#old?.get(key);
  }

  set(key: string, value: Value): void {
    this.#young.set(key, value);
    if (this.#young.size < this.#capacity) return;
    this.#old = this.#young;
    this.#young = new Map();
  }
}
