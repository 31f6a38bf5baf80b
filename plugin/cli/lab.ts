import { parseArgs } from 'node:util';
import { keepLab } from '../../fixtures/net/lab/keeper.ts';
import { launchLab } from '../../fixtures/net/lab/launch.ts';
import { demand, needsOfLab } from '../../fixtures/net/lab/needs.ts';

export const usage = [
  'Usage: vitest-ims lab -- <command> [arguments]',
  '',
  'Runs a command, such as `npx vitest run`, in a network of Linux namespaces that has the addresses and names of the',
  'profiles, router advertisements, DHCPv6, DNS and ESP. It has no route out, and goes when the command ends.',
  'Exits with the command’s exit code.',
].join('\n');

/** With this, the command line calls itself again inside the namespaces. */
const INSIDE = '--inside';

export async function run(args: string[]): Promise<number> {
  if (args[0] === INSIDE) return keepLab(args.slice(1));
  // npx and npm swallow a `--`, so the command may also come without one.
  const command = args[0] === '--' ? args.slice(1) : args;
  if (args[0] !== '--') parseArgs({ args: args.slice(0, 1), allowPositionals: true });
  if (!command[0]) throw Object.assign(new Error('Name the command to run in the lab.'), { code: 'ERR_PARSE_ARGS' });
  demand('The lab', needsOfLab());
  return launchLab([process.execPath, ...process.argv.slice(1, 2), 'lab', INSIDE, ...command]);
}
