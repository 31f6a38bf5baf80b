import { parseArgs } from 'node:util';
import { examine, type Item } from './doctor-items.ts';

export const usage = [
  'Usage: vitest-ims doctor',
  '',
  'Says what is installed, what is missing and how to get it.',
  'Exits with 1 if something is missing that every run needs.',
].join('\n');

function lines({ name, found, isRequired, purpose, remedy }: Item): string[] {
  const label = name.padEnd(18);
  if (found) return [`✓ ${label}${found}`];
  return [`${isRequired ? '✗' : '-'} ${label}missing: needed for ${purpose}`, `  ${' '.repeat(label.length)}${remedy}`];
}

export async function run(args: string[]): Promise<number> {
  parseArgs({ args });
  const items = await examine();
  const lacking = items.filter(({ found, isRequired }) => isRequired && !found).map(({ name }) => name);
  const verdict =
    lacking.length > 0 ? `No test can run without: ${lacking.join(', ')}.` : 'Everything that every run needs is here.';
  console.log([...items.flatMap(lines), '', verdict].join('\n'));
  return lacking.length > 0 ? 1 : 0;
}
