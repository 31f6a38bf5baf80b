import { type Importer, loadDriver } from './load-driver.ts';
import type { Settings } from './settings.ts';
import { Stage } from './stage.ts';

/** An environment and its tests have separate module graphs, so they meet on the global object. */
export const stagesKey = Symbol.for('vitest-ims.stages');

/** Starts a core for each test file that asks for one. Files that are not isolated share this, but never a core. */
export class Stages {
  readonly #open = new Set<Stage>();

  async open(settings: Settings, importer: Importer): Promise<Stage> {
    const stage = await Stage.open(settings, await loadDriver(settings.ue, importer));
    this.#open.add(stage);
    return stage;
  }

  async close(stage: Stage): Promise<void> {
    if (this.#open.delete(stage)) await stage.close();
  }

  /** Closes what a file that was cut short has left. */
  async closeAll(): Promise<void> {
    await Promise.all([...this.#open].map((stage) => this.close(stage)));
  }
}
