import { join, relative } from 'node:path';
import type { Reporter, TestModule, Vitest } from 'vitest/node';
import { messageOfError } from '../fixtures/verdict.ts';
import { type Reported, ReportFolder } from './report/folder.ts';
import type { ProfileResult } from './result.ts';
import type { Settings } from './settings.ts';
import { summarise, warningsOf } from './summary.ts';

/** These may write a document to standard output, which the summary must not spoil. */
const documentReporters = new Set(['json', 'junit', 'tap', 'tap-flat']);

function reportedIn(modules: readonly TestModule[]): (Reported & { leftover: string | undefined })[] {
  return modules
    .flatMap((module) => [...module.children.allTests()].map((test) => test.meta()))
    .flatMap(({ ims, imsRecord, imsLeftover }) =>
      ims ? [{ result: ims, record: imsRecord, leftover: imsLeftover }] : [],
    );
}

/** Vitest's own GitHub reporter drops an annotation that does not come from a line of the spec, as ours do not. */
function githubWarnings(result: ProfileResult): string[] {
  return warningsOf(result).map(
    (text) => `::warning title=${result.id}::${text.replace(/[%\r\n]/g, encodeURIComponent)}`,
  );
}

/** Writes the report, and ends a run with what was tested and the count of the four verdicts. */
export class ImsReporter implements Reporter {
  readonly #vitest: Vitest;
  readonly #settings: Settings;
  readonly #folder: ReportFolder | undefined;
  readonly #pending: Reported[] = [];

  constructor(vitest: Vitest, settings: Settings) {
    this.#vitest = vitest;
    this.#settings = settings;
    this.#folder = settings.report === undefined ? undefined : new ReportFolder(settings.report);
  }

  onTestModuleEnd(module: TestModule): void {
    this.#pending.push(...reportedIn([module]));
  }

  /** The worker has all that it needs from this process and is busy, so now is the time for the files before it. */
  onTestModuleStart(): void {
    setImmediate(() => {
      try {
        for (const test of this.#pending.splice(0)) this.#folder?.add(test);
      } catch {
        // The end of the run tries again, and says what is wrong.
      }
    });
  }

  onTestRunEnd(modules: readonly TestModule[]): void {
    this.#pending.length = 0;
    const results = reportedIn(modules).map(({ result, leftover }) => ({ ...result, leftover }));
    if (results.length === 0) return;
    const { config, logger } = this.#vitest;
    const notes = this.#writeReport();
    // One shard may hold no profile that applies. The merge sees them all.
    if (!config.shard && results.every(({ verdict }) => verdict === 'not-applicable')) {
      notes.push(this.#failRun('No profile applied to this UE, so the run proves nothing and is not green.'));
    }
    const text = `${summarise(results, this.#settings, notes)}\n`;
    const names = config.reporters.flatMap((reporter) => (Array.isArray(reporter) ? [reporter[0]] : []));
    if (names.includes('github-actions')) for (const line of results.flatMap(githubWarnings)) logger.log(line);
    if (names.some((name) => documentReporters.has(name))) logger.error(text);
    else logger.log(text);
  }

  /** In watch mode the report holds the last result of every file, not only of those that ran again. */
  #writeReport(): string[] {
    const { report, waivers } = this.#settings;
    if (!this.#folder || report === undefined) return [];
    try {
      const modules = this.#vitest.state.getTestModules().toSorted((a, b) => (a.moduleId < b.moduleId ? -1 : 1));
      this.#folder.write(reportedIn(modules), waivers);
      return [`Report: ${relative(process.cwd(), join(report, 'index.html'))}`];
    } catch (error) {
      return [this.#failRun(`The report could not be written to ${report}: ${messageOfError(error)}`)];
    }
  }

  #failRun(reason: string): string {
    if (!this.#vitest.config.watch) process.exitCode = 1;
    return reason;
  }
}
