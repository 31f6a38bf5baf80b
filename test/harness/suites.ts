import { collected } from './api.ts';
import { runVariant } from './run.ts';

import.meta.glob('../../suites/**/*.spec.ts', { eager: true });

export const profileIds = [...collected.keys()].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));

/** Runs a bundled profile to its outcome. The reference UE is the default. */
export function runSuite(id, driver, options) {
  if (!collected.has(id)) throw new Error(`There is no profile ${id}`);
  return runVariant(collected.get(id), driver, options);
}
