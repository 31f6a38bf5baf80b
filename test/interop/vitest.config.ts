import base from '../vitest.config.ts';

export default {
  ...base,
  // One file at a time: they share the fixed ports of one namespace.
  test: {
    ...base.test,
    include: ['test/interop/**/*.test.ts'],
    exclude: [],
    fileParallelism: false,
    testTimeout: 300_000,
  },
};
