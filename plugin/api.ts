// What a spec imports, whatever the test runner.
export type { Core } from '../fixtures/core/core.ts';
export type { Registered } from '../fixtures/core/preamble.ts';
export type { RespondOptions } from '../fixtures/core/responder.ts';
export type { SendOptions } from '../fixtures/core/sending.ts';
export type { Party } from '../fixtures/core/topology.ts';
export type { ImsFixtures } from '../fixtures/session.ts';
export type { Ue } from '../fixtures/ue/ue.ts';
export type { Verdict } from '../fixtures/verdict.ts';
export type { CaptureOptions } from '../matchers/capture/options.ts';
export type { CaptureResult, CheckedMessage } from '../matchers/capture/result.ts';
export * from '../matchers/index.ts';
export { checkCapture } from './check-capture.ts';
export type { Need, ProfileBody, ProfileDefinition } from './definition.ts';
