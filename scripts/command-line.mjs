import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Makes `vitest-ims` from the source in a fraction of a build's time, and gives its path. */
export function bundleCommandLine(outfile = inRoot('node_modules/.cache/vitest-ims/command-line.mjs')) {
  const entryPoints = [inRoot('plugin/cli/main.ts')];
  buildSync({ entryPoints, outfile, bundle: true, packages: 'external', format: 'esm', platform: 'node' });
  return outfile;
}
