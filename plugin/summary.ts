import { verdicts } from '../fixtures/verdict.ts';
import type { ProfileResult } from './result.ts';
import type { Settings } from './settings.ts';

type Summarised = ProfileResult & { readonly leftover?: string | undefined };

const NAMED_IDS = 6;

/** One line for each distinct text, with the profiles that it is about. */
function grouped(heading: string, items: readonly (readonly [text: string, id: string])[]): string[] {
  const groups = new Map<string, Set<string>>();
  for (const [text, id] of items) groups.set(text, (groups.get(text) ?? new Set()).add(id));
  const lines = [...groups].flatMap(([text, set]) => {
    const ids = [...set];
    const more = ids.length > NAMED_IDS ? ` and ${ids.length - NAMED_IDS} more` : '';
    return [`  ${text}`, `    ${ids.slice(0, NAMED_IDS).join(', ')}${more}`];
  });
  return lines.length > 0 ? [heading, ...lines, ''] : [];
}

/** What the terminal says at the end of a run. */
export function summarise(unsorted: readonly Summarised[], settings: Settings): string {
  const results = unsorted.toSorted((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true }));
  const runs = results.flatMap(({ run }) => run ?? []);
  const reasonsOf = (verdict: string): [string, string][] =>
    results.filter((result) => result.verdict === verdict).map(({ reason = '', id }) => [reason, id]);
  const warnings = results.flatMap(({ id, warnings }) =>
    warnings.map(({ rule, summary }): [string, string] => [`${rule}: ${summary}`, id]),
  );
  const leftovers = results.flatMap(({ id, leftover }): [string, string][] => (leftover ? [[leftover, id]] : []));
  const clocks = [...new Set(runs.map(({ clock }) => clock))].join(' and ');
  const protocolSeconds = Math.round(runs.reduce((sum, run) => sum + run.protocolSeconds, 0));
  const tested =
    settings.ue === 'reference'
      ? 'Tested: the built-in reference UE, not your device. Set IMS_UE or the option `ue` to test yours.'
      : `Tested: ${runs[0]?.ue ?? settings.ue}.`;
  return [
    ...grouped('Not applicable', reasonsOf('not-applicable')),
    ...grouped('Warnings', warnings),
    ...grouped('Inconclusive', reasonsOf('inconclusive')),
    ...grouped('Postambles that failed, which may have affected the next test', leftovers),
    tested,
    ...(runs.length > 0
      ? [`${protocolSeconds} s of protocol time on the ${clocks} clock. Seed ${settings.seed} (IMS_SEED repeats it).`]
      : []),
    ...(runs.some(({ esp }) => !esp) ? ['Nothing was wrapped in ESP, so the rules about ESP are unchecked.'] : []),
    `Verdicts: ${verdicts.map((verdict) => `${reasonsOf(verdict).length} ${verdict}`).join(', ')}`,
  ].join('\n');
}
