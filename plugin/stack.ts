import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isEnding } from '../fixtures/verdict.ts';

const packageRoot = fileURLToPath(new URL('..', import.meta.url));
const ownFolders = ['fixtures', 'plugin', 'matchers'].map((folder) => join(packageRoot, folder, '/'));

const isFrame = (line: string): boolean => line.startsWith('    at ');
const isOwnFrame = (line: string): boolean => isFrame(line) && ownFolders.some((folder) => line.includes(folder));

/**
 * Drops the tester's own frames from a verdict's stack, so that the test runner shows the line of the spec.
 * `declared` was made when the profile was declared. It gives the line of a verdict that arose outside the spec's
 * body, since Vitest's GitHub reporter leaves out an error that has none.
 */
export function pointingAtSpec(error: unknown, declared?: Error): unknown {
  if (!isEnding(error)) return error;
  const lines = (error.stack ?? String(error)).split('\n').filter((line) => !isOwnFrame(line));
  const declaration = declared?.stack?.split('\n').find((line) => isFrame(line) && !isOwnFrame(line));
  const file = declaration?.match(/([^/\\]+):\d+:\d+\)?$/)?.[1];
  if (declaration && file && !lines.some((line) => isFrame(line) && line.includes(file))) lines.push(declaration);
  error.stack = lines.join('\n');
  // The text says it all, and a reporter would print these again beneath it.
  for (const fact of ['verdict', 'reason', 'findings', 'stalled']) Reflect.deleteProperty(error, fact);
  return error;
}
