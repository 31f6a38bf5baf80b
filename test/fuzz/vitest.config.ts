import { defineConfig } from 'vitest/config';
import base from '../vitest.config.ts';

export default defineConfig({
  ...base,
  // The run's own budget ends each test.
  test: { ...base.test, include: ['test/fuzz/*.fuzz.ts'], testTimeout: 0, reporters: ['verbose'] },
});
