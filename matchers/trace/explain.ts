import type { Finding, Judgement } from './finding.ts';
import { drawLadder } from './ladder.ts';
import type { Trace } from './trace.ts';

/** One finding, as it reads in a failure. */
export function explainFinding(found: Finding, mark: string): string {
  const tags = found.tags.length > 0 ? `  [${found.tags.join(', ')}]` : '';
  return [
    `  ${mark} ${found.level.toUpperCase()}  ${found.rule}${tags}`,
    `    ${found.summary}`,
    ...(found.detail === undefined ? [] : [`    ${found.detail}`]),
    ...(found.expected === undefined ? [] : [`      expected  ${found.expected}`]),
    ...(found.received === undefined ? [] : [`      received  ${found.received}`]),
  ].join('\n');
}

/** The text of a failure: a headline, every broken rule, and the ladder with the entry at fault marked. */
export function explain(
  headline: string,
  { findings, entry }: Judgement,
  failures: readonly Finding[],
  trace: Trace,
): string {
  const warnings = findings.filter((found) => found.outcome === 'broken' && !failures.includes(found));
  const hasStory = trace.entries.length > 1 || trace.entries[0]?.time !== undefined;
  return [
    headline,
    ...failures.map((found) => explainFinding(found, '✗')),
    ...warnings.map((found) => explainFinding(found, '!')),
    ...(hasStory ? [drawLadder(trace.entries, new Set(entry === undefined ? [] : [entry]))] : []),
  ].join('\n\n');
}
