import { expect, test as jestTest } from '@jest/globals';
import { matchers, type SipMatchers } from '../../matchers/expect/matchers.ts';
import type { ProfileBody, ProfileDefinition } from '../definition.ts';
import { type Bridge, bridgeKey, type PlannedTest } from './bridge.ts';

export * from '../api.ts';
export { expect };

// For `expect` from @jest/globals, and for the global one of @types/jest.
declare module 'expect' {
  interface Matchers<R> extends SipMatchers<R> {}
  interface AsymmetricMatchers extends SipMatchers<void> {}
}
declare global {
  namespace jest {
    interface Matchers<R> extends SipMatchers<R> {}
    interface Expect extends SipMatchers<unknown> {}
    interface InverseAsymmetricMatchers extends SipMatchers<unknown> {}
  }
}

expect.extend(matchers);

function plan(definition: ProfileDefinition): PlannedTest[] {
  const bridge = (globalThis as { [bridgeKey]?: Bridge })[bridgeKey];
  if (bridge) return bridge.plan(definition);
  throw new Error(
    "This file has no core. Set `testEnvironment: 'vitest-ims/jest-environment'` in Jest's configuration.",
  );
}

/** Declares a profile: one test for each authentication and transport that it names. */
export function profile(definition: ProfileDefinition, body: ProfileBody): void {
  for (const { name, timeout, run } of plan(definition)) jestTest(name, () => run(body), timeout);
}

/** A plain test with the fixtures `core` and `ue`. It uses the UE's first authentication and transport. */
export function test(name: string, body: ProfileBody, timeout?: number): void {
  const id = name.replace(/[^\w.]+/g, '-').replace(/^\W+/, '') || 'test';
  for (const { run } of plan({ id, title: name })) jestTest(name, () => run(body), timeout);
}
