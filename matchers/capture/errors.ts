/** The input cannot be judged at all. The message names the cause. */
export class CaptureError extends Error {
  override readonly name = 'CaptureError';
}

/** Notes something that was left out or assumed. The same words are reported once, with a count. */
export type Warn = (text: string) => void;
