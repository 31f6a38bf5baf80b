import base from '../vitest.config.ts';

// These tests need git and the npm registry.
export default {
  ...base,
  test: {
    ...base.test,
    include: ['test/install/**/*.test.ts'],
    exclude: [],
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
};
