import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { ims } from './plugin/plugin.ts';

export default defineConfig({
  plugins: [ims()],
  // The suites import the package by its name, as a user's specs do.
  resolve: {
    alias: [{ find: /^vitest-ims$/, replacement: fileURLToPath(new URL('plugin/index.ts', import.meta.url)) }],
  },
  // The plugin adds the suites. The product's own tests have their configuration in test/.
  test: { include: [] },
});
