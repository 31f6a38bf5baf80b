import { defineConfig } from 'vitest/config';
import { ims } from 'vitest-ims/plugin';

export default defineConfig({
  plugins: [ims({ ue: './ims/ue.mts', waivers: './ims/waivers.json' })],
});
