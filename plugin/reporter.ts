import type { Reporter, TestModule, Vitest } from 'vitest/node';
import type { Settings } from './settings.ts';
import { summarise } from './summary.ts';

/** These may write a document to standard output, which the summary must not spoil. */
const documentReporters = new Set(['json', 'junit', 'tap', 'tap-flat']);

/** Ends a run with what was tested, and with the count of the four verdicts. */
export class ImsReporter implements Reporter {
  readonly #vitest: Vitest;
  readonly #settings: Settings;

  constructor(vitest: Vitest, settings: Settings) {
    this.#vitest = vitest;
    this.#settings = settings;
  }

  onTestRunEnd(modules: readonly TestModule[]): void {
    const results = modules
      .flatMap((module) => [...module.children.allTests()].map((test) => test.meta()))
      .flatMap(({ ims, imsLeftover }) => (ims ? [{ ...ims, leftover: imsLeftover }] : []));
    if (results.length === 0) return;
    const { config, logger } = this.#vitest;
    const text = `${summarise(results, this.#settings)}\n`;
    if (config.reporters.some((reporter) => Array.isArray(reporter) && documentReporters.has(reporter[0])))
      logger.error(text);
    else logger.log(text);
  }
}
