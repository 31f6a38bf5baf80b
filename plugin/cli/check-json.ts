import type { CheckListener, Exchanged } from '../../matchers/capture/checker.ts';
import { breaksMust, checkedMessage, RESULT_VERSION } from '../../matchers/capture/result.ts';

/** One way to show the result of `check`. */
export interface Output extends CheckListener {
  /** Whether no MUST is broken so far. */
  readonly passes: boolean;
  /** What can be printed by now, and has not been. */
  take(): string;
  /** All the rest. */
  finish(warnings: readonly string[]): string;
}

/** A `CaptureResult`, written as the messages come, one to a line. */
export class JsonOutput implements Output {
  passes = true;
  #text = '';
  #lead = `{"version":${RESULT_VERSION},"messages":[\n`;

  onMessage(exchanged: Exchanged): void {
    if (!exchanged.ruling) return;
    this.passes &&= !breaksMust(exchanged.ruling);
    this.#text += this.#lead + JSON.stringify(checkedMessage(exchanged, exchanged.ruling));
    this.#lead = ',\n';
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return text;
  }

  finish(warnings: readonly string[]): string {
    return `${this.take()}\n],"warnings":${JSON.stringify(warnings)},"pass":${this.passes}}\n`;
  }
}
