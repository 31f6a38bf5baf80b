// What a driver module imports. It loads no test runner, so one driver serves Vitest and Jest.
export type { Clock, Timer } from '../fixtures/clock/clock.ts';
export type { Arrival, Host, Port } from '../fixtures/net/host.ts';
export type { Subscriber } from '../fixtures/subscriber.ts';
export type { Declaration, DeclarationInput } from '../fixtures/ue/declaration.ts';
export {
  defineUe,
  type RunningUe,
  type UeActions,
  type UeContext,
  type UeDriver,
  type UeLab,
} from '../fixtures/ue/driver.ts';
export * from '../fixtures/ue/drivers/index.ts';
export { type ReferenceSettings, referenceUe } from '../fixtures/ue/reference/index.ts';
