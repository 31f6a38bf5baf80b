import { statSync } from 'node:fs';
import { performance } from 'node:perf_hooks';

export interface Polled {
  /** Files whose coming counts as a change. */
  readonly named: readonly string[];
  /** Files that a run has just read, so that they are news only from now on. */
  readonly loaded: readonly string[];
}

const LEAST_PAUSE_MS = 250;
/** A large tree is polled less often, so that it takes a twentieth of a processor. */
const PAUSE_FOR_EACH_MS = 20;

function stampOf(file: string): string | undefined {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}

/**
 * Tells of files that have changed and come to rest. Vite's watcher takes no globs, skips node_modules, and loses a
 * file outside the project when a build removes it. A file that is gone is no news: its build is still at work.
 */
export class FilePoll {
  readonly #list: () => Polled;
  readonly #onChange: (files: string[]) => void;
  /** Each file as it was when last told of. */
  #known = new Map<string, string | undefined>();
  /** What had changed at the last look. */
  #moving = '';
  #timer: NodeJS.Timeout | undefined;

  constructor(list: () => Polled, onChange: (files: string[]) => void) {
    this.#list = list;
    this.#onChange = onChange;
    for (const file of list().named) this.accept(file);
    this.#poll();
  }

  /** Takes the file as it is now, because its change is already being acted on. */
  accept(file: string): void {
    this.#known.set(file, stampOf(file));
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  #poll(): void {
    const start = performance.now();
    const changed = this.#look();
    const pause = Math.max(LEAST_PAUSE_MS, PAUSE_FOR_EACH_MS * (performance.now() - start));
    this.#timer = setTimeout(() => this.#poll(), pause).unref();
    if (changed.length > 0) this.#onChange(changed);
  }

  #look(): string[] {
    const { named, loaded } = this.#list();
    for (const file of loaded) if (!this.#known.has(file)) this.accept(file);
    const stamps = new Map([...named, ...loaded].map((file) => [file, stampOf(file)]));
    const changed = [...stamps].filter(([file, stamp]) => stamp && stamp !== this.#known.get(file));
    const before = this.#moving;
    this.#moving = changed.join();
    if (this.#moving !== before) return [];
    this.#known = stamps;
    return changed.map(([file]) => file);
  }
}
