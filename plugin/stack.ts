import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isEnding } from '../fixtures/verdict.ts';

const packageRoot = fileURLToPath(new URL('..', import.meta.url));
const ownFolders = ['fixtures', 'plugin', 'matchers'].map((folder) => join(packageRoot, folder, '/'));

/** Drops the tester's own frames from a verdict's stack, so that the test runner shows the line of the spec. */
export function pointingAtSpec(error: unknown): unknown {
  if (!isEnding(error) || !error.stack) return error;
  const isOwnFrame = (line: string): boolean =>
    line.startsWith('    at ') && ownFolders.some((folder) => line.includes(folder));
  error.stack = error.stack
    .split('\n')
    .filter((line) => !isOwnFrame(line))
    .join('\n');
  return error;
}
