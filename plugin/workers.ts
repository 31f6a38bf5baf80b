import { availableParallelism } from 'node:os';
import type { TestProject } from 'vitest/node';
import type { Settings } from './settings.ts';

export interface Workers {
  readonly maxWorkers?: number;
  readonly sequence?: { readonly groupOrder: number };
}

const REAL_CLOCK_WORKERS = 8;

/** A driver module is loaded only in the workers, so its clock is known here only when the options state it. */
function wantedBy({ devices, declaration, ue }: Settings): number | undefined {
  if (devices.length > 0) return devices.length;
  const isReal = declaration.clock === 'real' || ue === 'twinkle';
  return isReal ? Math.max(REAL_CLOCK_WORKERS, availableParallelism()) : undefined;
}

/**
 * Files on the real clock mostly sleep, so processors are no measure of how many can run. The scaled clock keeps
 * Vitest's number, because workers that compete stall it, and a stalled test runs again more slowly.
 */
export function workersFor(settings: Settings, { config, vitest }: TestProject): Workers {
  const maxWorkers = wantedBy(settings);
  if (!maxWorkers || config.maxWorkers || vitest.config.maxWorkers) return {};
  // Vitest refuses two numbers of workers in one group.
  const groupOrder = Math.max(...vitest.projects.map((project) => project.config.sequence.groupOrder)) + 1;
  return { maxWorkers, sequence: { groupOrder } };
}
