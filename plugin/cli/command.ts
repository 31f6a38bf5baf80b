/** What the module of a command exports. */
export interface Command {
  /** The text of `--help`. */
  readonly usage: string;
  /** Takes the arguments after the command's name, and returns the exit code. An error of `parseArgs` shows `usage`. */
  run(args: string[]): Promise<number>;
}

export const USAGE_ERROR = 2;
