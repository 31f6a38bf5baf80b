import { expect } from 'vitest';
import { matchers, type SipMatchers } from '../matchers/expect/matchers.ts';

export * from './api.ts';
export * from './drivers.ts';
export { profile } from './profile.ts';
export { test } from './vitest-fixtures.ts';
export { expect };

declare module 'vitest' {
  interface Matchers<T> extends SipMatchers<T> {}
  interface AsymmetricMatchersContaining extends SipMatchers {}
}

expect.extend(matchers);
