import type { UeDriver } from '../fixtures/ue/driver.ts';
import { bundledDrivers } from '../fixtures/ue/drivers/bundled.ts';
import { driverNames } from '../fixtures/ue/drivers/names.ts';
import { isUrl } from './seats.ts';

/** Imports a module the way that the test runner does, so that it may be TypeScript. */
export type Importer = (path: string) => Promise<unknown>;

function isDriver(value: unknown): value is UeDriver {
  const { name, start, declaration } = (value ?? {}) as Partial<UeDriver>;
  return typeof name === 'string' && typeof start === 'function' && declaration !== undefined;
}

export async function loadDriver(ue: string, importer: Importer): Promise<UeDriver> {
  const name = driverNames.find((one) => one === ue);
  if (name) return bundledDrivers[name]();
  if (isUrl(ue)) return (await import('../fixtures/ue/drivers/http.ts')).ueAtUrl(ue);
  const exported = ((await importer(ue)) as { default?: unknown }).default;
  if (isDriver(exported)) return exported;
  throw new TypeError(`${ue} is not a driver. Its default export must be defineUe({ name, declaration, start }).`);
}
