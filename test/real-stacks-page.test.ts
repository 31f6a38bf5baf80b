import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectedOf, stacks } from './interop/stacks-expected.ts';

const page = new URL('../docs/real-stacks.md', import.meta.url);
const verdicts = ['pass', 'fail', 'inconclusive', 'not-applicable'];
const marks = { pass: 'pass', fail: '**fail**', inconclusive: 'inconclusive', 'not-applicable': '–' };

/** Padded as the formatter would pad it. */
function table(head, rows) {
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => `${row[i]}`.length)));
  return [head, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, i) => `${cell}`.padEnd(widths[i])).join(' | ')} |`)
    .join('\n');
}

const idsOf = (stack) =>
  expectedOf(stack)
    .map(({ id }) => id)
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));

function results() {
  const tables = stacks.map(expectedOf);
  const counts = verdicts.map((verdict) => [
    verdict,
    ...tables.map((rows) => rows.filter((row) => row.verdict === verdict).length),
  ]);
  const byProfile = idsOf(stacks[0])
    .map((id) => [id, ...tables.map((rows) => marks[rows.find((row) => row.id === id)?.verdict])])
    .filter((row) => row.slice(1).some((mark) => mark !== marks['not-applicable']));
  const causes = stacks.flatMap((stack, i) =>
    tables[i]
      .filter(({ why }) => why)
      .map(
        ({ id, verdict, rules, why }) =>
          `- **${stack}, ${id}** (${rules?.map((rule) => `\`${rule}\``).join(', ') ?? verdict}). ${why}`,
      ),
  );
  return [
    table(['Verdict', ...stacks], counts),
    'A dash is `not-applicable`. Profiles that apply to none of the stacks are left out.',
    table(['Profile', ...stacks], byProfile),
    '### Causes',
    causes.join('\n'),
  ].join('\n\n');
}

test.each(stacks)('the table of %s has the same profiles as the others, and a cause for each failure', (stack) => {
  const rows = expectedOf(stack);
  expect(idsOf(stack)).toEqual([...new Set(idsOf(stacks[0]))]);
  for (const { id, verdict, rules, why } of rows) {
    expect(verdicts, id).toContain(verdict);
    if (verdict === 'fail') expect(rules, id).toBeInstanceOf(Array);
    if (verdict === 'fail' || verdict === 'inconclusive') expect(why, id).toMatch(/\S/);
  }
});

test('docs/real-stacks.md is current', async () => {
  const generated = /(?<=<!-- results -->\n).*(?=<!-- \/results -->)/s;
  const text = readFileSync(page, 'utf8');
  expect(text).toMatch(generated);
  await expect(text.replace(generated, () => `\n${results()}\n\n`)).toMatchFileSnapshot('../docs/real-stacks.md');
});
