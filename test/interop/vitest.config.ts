import base from '../vitest.config.ts';

export default {
  ...base,
  // One file at a time: these tests start programs that need the processors themselves.
  test: {
    ...base.test,
    include: ['test/interop/**/*.test.ts'],
    exclude: [],
    fileParallelism: false,
    testTimeout: 300_000,
  },
};
