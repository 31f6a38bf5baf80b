import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const alias = [
  { find: /^vitest-ims$/, replacement: path('harness/api.ts') },
  { find: /^vitest-ims\/plugin$/, replacement: path('../plugin/plugin.ts') },
  { find: /^vitest-ims\/drivers$/, replacement: path('../plugin/drivers.ts') },
  { find: /^vitest-ims\/matchers$/, replacement: path('../matchers/index.ts') },
];

export default defineConfig({
  root: path('..'),
  resolve: { alias },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/interop/**', 'test/install/**', '**/node_modules/**'],
    pool: 'threads',
    isolate: false,
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
