import { isAbsolute, resolve } from 'node:path';
import type { Reporter, TestModule, TestProject, Vitest } from 'vitest/node';
import { messageOfError } from '../fixtures/verdict.ts';
import { FilePoll, type Polled } from './file-poll.ts';
import type { ImsOptions } from './options.ts';
import { type Settings, settle } from './settings.ts';
import { filesNamedBy, slashed, sourcesOf } from './watched-files.ts';

export interface WatchPlan {
  readonly options: ImsOptions;
  /** What the options' paths are relative to. */
  readonly root: string;
  readonly settings: Settings;
  /** The path of the module that loads the core and the bundled drivers. */
  readonly environment: string;
  readonly host: TestProject;
  /** The project of the bundled suites, if any. */
  readonly suites: readonly TestProject[];
}

/** Runs the profiles again when the UE changes. No spec imports the UE, so Vitest cannot see that they depend on it. */
export class UeWatch implements Reporter {
  readonly #vitest: Vitest;
  readonly #plan: WatchPlan;
  readonly #entries: readonly string[];
  /** The user's files that have used the UE. They stay here, since a filtered or cancelled run shows nothing. */
  readonly #ownSpecs = new Set<string>();
  readonly #poll: FilePoll;
  #due: string[] | undefined;

  constructor(vitest: Vitest, plan: WatchPlan) {
    const { watch = [], waivers } = plan.options;
    this.#vitest = vitest;
    this.#plan = plan;
    this.#entries = [watch, typeof waivers === 'string' ? waivers : []].flat();
    this.#poll = new FilePoll(
      () => this.#polled(),
      (files) => this.#rerun(files),
    );
    // It answers only while `#rerun` asks, since an answer keeps Vitest from running the other tests of that file.
    const trigger = { pattern: /^/, testsToRun: () => this.#due };
    vitest.config.watchTriggerPatterns = [...(vitest.config.watchTriggerPatterns ?? []), trigger];
    const onSave = (path: string): void => this.#onSave(slashed(path));
    vitest.vite.watcher.on('change', onSave).on('add', onSave);
    vitest.onTestsRerun(() => this.#refresh());
    vitest.onClose(() => this.#poll.close());
  }

  onTestModuleEnd(module: TestModule): void {
    const usesUe = [...module.children.allTests()].some((test) => test.meta().ims || test.meta().imsUsesUe);
    if (usesUe && module.project === this.#plan.host) this.#ownSpecs.add(module.moduleId);
  }

  onTestRunEnd(): void {
    for (const entry of this.#entries.filter((each) => filesNamedBy(each, this.#plan.root).length === 0)) {
      this.#vitest.logger.warn(`vitest-ims: watching "${entry}", which matches no file yet.`);
    }
  }

  #sources(): Set<string> {
    const { settings, environment, host, suites } = this.#plan;
    const drivers = [settings, ...settings.devices].map(({ ue }) => ue).filter(isAbsolute);
    return sourcesOf([environment, ...drivers], [host, ...suites]);
  }

  #polled(): Polled {
    const { root, settings } = this.#plan;
    const isUnder = (file: string, folder: string): boolean => file.startsWith(`${slashed(resolve(folder))}/`);
    const named = this.#entries.flatMap((entry) => filesNamedBy(entry, root));
    return {
      // Each run writes the report, and would start the next.
      named: named.filter((file) => !settings.report || !isUnder(file, settings.report)),
      loaded: [...this.#sources()].filter((file) => !isUnder(file, this.#vitest.config.root)),
    };
  }

  #onSave(file: string): void {
    if (!this.#sources().has(file)) return;
    this.#poll.accept(file);
    this.#rerun([file]);
  }

  #rerun(files: readonly string[]): void {
    const { watcher, logger } = this.#vitest;
    const ask = (due: string[]): void => {
      this.#due = due;
      try {
        for (const file of files) watcher.onFileChange(file);
      } finally {
        this.#due = undefined;
      }
    };
    this.#specs()
      .then(ask)
      .catch((error: unknown) => logger.error(`vitest-ims: the profiles cannot run again: ${messageOfError(error)}`));
  }

  async #specs(): Promise<string[]> {
    const all = await this.#vitest.globTestSpecifications();
    return all
      .filter(({ project, moduleId }) => this.#plan.suites.includes(project) || this.#ownSpecs.has(moduleId))
      .map(({ moduleId }) => moduleId);
  }

  /** The seed is new too: a UE that outlives a run would take the same branches for retransmissions. */
  #refresh(): void {
    const { options, root, settings, host, suites } = this.#plan;
    try {
      const { seed, waivers } = settle(options, root);
      // The reporter holds this object too.
      Object.assign(settings, { seed, waivers });
    } catch (error) {
      this.#vitest.logger.error(`${messageOfError(error)} This run keeps the settings of the last.`);
    }
    for (const project of [host, ...suites]) project.provide('vitest-ims', settings);
  }
}
