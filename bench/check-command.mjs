import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { builtPath } from './built.mjs';
import { captureOf } from './busy-network.mjs';

const reportPeak = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Runs a program to its end, and gives its output with the seconds that it took. */
export function timed(program, args) {
  const start = performance.now();
  const { error, status, stdout, stderr } = spawnSync(program, args, { maxBuffer: 2 ** 28, encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  if (error) throw new Error(`The benchmark needs ${program}, which did not run: ${error.message}`);
  assert.equal(status, 0, `${program} failed:\n${stderr}${stdout.slice(0, 2000)}`);
  return { seconds, stdout, stderr };
}

export function withCaptureFile(packets, use) {
  const folder = mkdtempSync(join(tmpdir(), 'vitest-ims-bench-'));
  try {
    const file = join(folder, 'calls.pcapng');
    writeFileSync(file, captureOf(packets));
    return use(file);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Times `vitest-ims check` on the file of these packets, and makes sure that it judged every message of the UEs. */
export function timeCheck(file, packets) {
  const command = ['--import', reportPeak, builtPath('plugin/cli/main.js'), 'check', file];
  // A child inherits the peak memory of its parent, so a small shell stands between.
  const { seconds, stdout, stderr } = timed('sh', ['-c', '"$@"; exit $?', 'sh', process.execPath, ...command]);
  assert.equal(Number(/^(\d+) messages judged/m.exec(stdout)?.[1]), packets.filter(({ from }) => from === 'ue').length);
  return { seconds, megabytes: (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6 };
}
