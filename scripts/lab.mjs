// Usage: node scripts/lab.mjs [vitest arguments]
// Runs the suites in the lab. Vitest reads the source, and the command line is bundled from it now, so none is stale.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { bundleCommandLine } from './command-line.mjs';

const vitest = fileURLToPath(new URL('../node_modules/vitest/vitest.mjs', import.meta.url));
const main = bundleCommandLine();
process.argv = [process.execPath, main, 'lab', '--', process.execPath, vitest, 'run', ...process.argv.slice(2)];
await import(pathToFileURL(main));
