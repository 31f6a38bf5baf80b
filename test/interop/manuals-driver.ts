import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../harness/project.ts';

/** The commandUe module for baresip, as the manual prints it. */
export function manualsCommandUe() {
  const page = readFileSync(join(root, 'docs/attaching-a-ue.md'), 'utf8');
  return page.match(/## Command lines.*?```ts\n(.*?)```/s)[1].replace('vitest-ims/drivers', 'vitest-ims');
}
