import { createReadStream } from 'node:fs';
import { CaptureError } from '../matchers/capture/errors.ts';
import type { CaptureOptions } from '../matchers/capture/options.ts';
import {
  breaksMust,
  type CaptureResult,
  type CheckedMessage,
  checkedMessage,
  RESULT_VERSION,
} from '../matchers/capture/result.ts';

const causes: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export async function* chunksOf(file: string | URL): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(file);
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new CaptureError(`Cannot read ${file}: ${causes[code] ?? message}.`, { cause });
  }
}

/**
 * Judges every message of the UEs in a capture or a text file, given by its path or its bytes.
 * Rejects when the input is of no use, as when no UE speaks in it.
 */
export async function checkCapture(
  file: string | URL | Uint8Array,
  options: CaptureOptions = {},
): Promise<CaptureResult> {
  // Every spec file loads this module, and few judge a capture.
  const { CaptureChecker } = await import('../matchers/capture/checker.ts');
  const messages: CheckedMessage[] = [];
  const checker = new CaptureChecker(options, {
    onMessage: (exchanged) => exchanged.ruling && messages.push(checkedMessage(exchanged, exchanged.ruling)),
  });
  for await (const chunk of ArrayBuffer.isView(file) ? [file] : chunksOf(file)) checker.push(chunk);
  checker.end();
  return { version: RESULT_VERSION, messages, warnings: checker.warnings, pass: !messages.some(breaksMust) };
}
