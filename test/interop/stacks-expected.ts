import { readFileSync } from 'node:fs';

export const stacks = ['baresip', 'linphone', 'twinkle', 'jssip', 'sipjs'];

/** Each row of a stack's table, as `{ id, verdict, rules?, why? }`. */
export function expectedOf(stack) {
  const table = JSON.parse(readFileSync(new URL(`expected/${stack}.json`, import.meta.url), 'utf8'));
  return Object.entries(table).flatMap(([verdict, rows]) =>
    Array.isArray(rows)
      ? rows.map((id) => ({ id, verdict }))
      : Object.entries(rows).map(([id, row]) => ({ id, verdict, ...row })),
  );
}
