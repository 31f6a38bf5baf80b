import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleCommandLine } from '../../scripts/command-line.mjs';
import { folderWith, root, run } from '../harness/project.ts';

export const cli = [process.execPath, bundleCommandLine()];
export const lab = [...cli, 'lab', '--'];
export const vitest = [process.execPath, join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--reporter=default'];

export const runLine = ([command, ...args], options) => run(command, args, options);

/** Runs a command line that ends in Vitest's, and adds the `ims` result of each test that ran. */
export async function runForResults(line, options) {
  const json = join(options?.writable ?? folderWith(), 'run.json');
  const result = await runLine([...line, '--reporter=json', `--outputFile.json=${json}`], options);
  if (!result.output.includes(json)) throw new Error(result.output);
  const tests = JSON.parse(readFileSync(json, 'utf8')).testResults.flatMap((file) => file.assertionResults);
  return { ...result, results: tests.flatMap(({ meta }) => meta.ims ?? []) };
}

/** All that the lab or an interface could change in the calling thread's network namespace. */
export function networkState() {
  const script = [
    'ip -details address',
    'ip -4 route show table all',
    'ip -6 route show table all',
    'ip -6 rule',
    'grep -rs "" /proc/sys/net/ipv4/conf /proc/sys/net/ipv6/conf',
    'cat /etc/resolv.conf /etc/nsswitch.conf',
  ];
  return execFileSync('sh', ['-c', script.join('; ')], { encoding: 'utf8' });
}
