import { defineConfig } from 'vitest/config';
import base from '../vitest.config.ts';

export default defineConfig({
  ...base,
  // The repeated runs load the processors themselves, and by a known amount.
  test: { ...base.test, include: ['test/stamina/*.stamina.ts'], fileParallelism: false, testTimeout: 3_600_000 },
});
