// What a spec or a driver imports, whatever the test runner.
export type { Clock, Timer } from '../fixtures/clock/clock.ts';
export type { Core } from '../fixtures/core/core.ts';
export type { Registered } from '../fixtures/core/preamble.ts';
export type { RespondOptions } from '../fixtures/core/responder.ts';
export type { SendOptions } from '../fixtures/core/sending.ts';
export type { Party } from '../fixtures/core/topology.ts';
export type { Arrival, Host, Port } from '../fixtures/net/host.ts';
export type { ImsFixtures } from '../fixtures/session.ts';
export type { Subscriber } from '../fixtures/subscriber.ts';
export type { Declaration, DeclarationInput } from '../fixtures/ue/declaration.ts';
export { defineUe, type RunningUe, type UeActions, type UeContext, type UeDriver } from '../fixtures/ue/driver.ts';
export type { Ue } from '../fixtures/ue/ue.ts';
export type { Verdict } from '../fixtures/verdict.ts';
export * from '../matchers/index.ts';
export type { Need, ProfileBody, ProfileDefinition } from './definition.ts';
