import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Vitest } from 'vitest/node';
import { terminalSocket } from '../fixtures/ue/drivers/manual-line.ts';
import { hasTerminal, Terminal } from './terminal.ts';

const folderKey = Symbol.for('vitest-ims.run-folder');

function open(vitest: Vitest): string {
  const folder = mkdtempSync(join(tmpdir(), 'vitest-ims-'));
  const terminal = hasTerminal() ? new Terminal(terminalSocket(folder)) : undefined;
  // Vitest turns SIGINT and SIGTERM into an exit, but not the signal of a terminal that closes.
  const onHangUp = (): never => process.exit(128 + constants.signals.SIGHUP);
  const close = (): void => {
    process.off('exit', close).off('SIGHUP', onHangUp);
    // A UE that is still dying may write into the folder once more.
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    terminal?.close();
  };
  process.on('exit', close).on('SIGHUP', onHangUp);
  vitest.onClose(close);
  if (terminal) vitest.config.reporters.push({ onTestRunEnd: () => terminal.endRun() });
  return folder;
}

/**
 * The one folder of a run, whatever the number of projects. It holds the socket of the terminal and the folders of
 * native UEs, and it goes when Vitest does.
 */
export function runFolderOf(vitest: Vitest): string {
  // The configuration is made anew when Vitest restarts, and so is the folder.
  const config = vitest.config as { [folderKey]?: string };
  config[folderKey] ??= open(vitest);
  return config[folderKey];
}
