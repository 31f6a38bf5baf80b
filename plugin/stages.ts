import { leaseOneOf } from '../fixtures/device/lease.ts';
import { type Importer, loadDriver } from './load-driver.ts';
import { scarceIn } from './seats.ts';
import type { Settings } from './settings.ts';
import { Stage } from './stage.ts';

async function openOnFreeDevice(settings: Settings, importer: Importer): Promise<Stage> {
  const lease = await leaseOneOf(settings.devices.map((seat) => scarceIn(seat, true) ?? ''));
  try {
    const seated = { ...settings, ...settings.devices[lease.index] };
    return await Stage.open(seated, await loadDriver(seated.ue, importer), lease);
  } catch (error) {
    await lease.release();
    throw error;
  }
}

/** Starts a core for each test file that asks for one. Files that are not isolated share this, but never a core. */
export class Stages {
  readonly #open = new Set<Stage>();

  async open(settings: Settings, importer: Importer): Promise<Stage> {
    const stage =
      settings.devices.length > 0
        ? await openOnFreeDevice(settings, importer)
        : await Stage.open(settings, await loadDriver(settings.ue, importer));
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
