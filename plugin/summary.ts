import { verdicts } from '../fixtures/verdict.ts';
import type { Finding } from '../matchers/trace/finding.ts';
import { byId, useOf } from './report/results.ts';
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

function cite({ rule, tags, message }: Finding): string {
  return `${rule}${tags.length > 0 ? ` [${tags.join(', ')}]` : ''}: ${message}`;
}

/** What is wrong in a test without turning it red, a line each. */
export function warningsOf({ waived, warnings }: ProfileResult): string[] {
  return [...waived.map((found) => `Waived (${found.waiver}): ${cite(found)}`), ...warnings.map(cite)];
}

/** What the terminal says at the end of a run. */
export function summarise(unsorted: readonly Summarised[], settings: Settings, notes: readonly string[] = []): string {
  const results = unsorted.toSorted(byId);
  const runs = results.flatMap(({ run }) => run ?? []);
  const reasonsOf = (verdict: string): [string, string][] =>
    results.filter((result) => result.verdict === verdict).map(({ reason = '', id }) => [reason, id]);
  const warnings = results.flatMap(({ id, warnings }) =>
    warnings.map(({ rule, summary }): [string, string] => [`${rule}: ${summary}`, id]),
  );
  const leftovers = results.flatMap(({ id, leftover }): [string, string][] => (leftover ? [[leftover, id]] : []));
  const waived = results.flatMap(({ id, waived }) =>
    waived.map(({ rule, waiver }): [string, string] => [`${rule}: ${waiver}`, id]),
  );
  const unneeded = settings.waivers.filter((waiver) => useOf(waiver, results).status === 'unneeded');
  const waivedCount = results.filter(({ isWaived }) => isWaived).length;
  const count = (verdict: string): string =>
    `${reasonsOf(verdict).length} ${verdict}${verdict === 'fail' && waivedCount > 0 ? ` (${waivedCount} waived)` : ''}`;
  const seeds = [...new Set(runs.map(({ seed }) => seed))].join(', ');
  const clocks = [...new Set(runs.map(({ clock }) => clock))].join(' and ');
  const protocolSeconds = Math.round(runs.reduce((sum, run) => sum + run.protocolSeconds, 0));
  const tested =
    (runs[0]?.ue ?? settings.ue) === 'reference'
      ? 'Tested: the built-in reference UE, not your device. Set IMS_UE or the option `ue` to test yours.'
      : `Tested: ${runs[0]?.ue ?? settings.ue}.`;
  return [
    ...grouped('Not applicable', reasonsOf('not-applicable')),
    ...grouped('Warnings', warnings),
    ...grouped('Waived failures', waived),
    ...grouped(
      'Waivers that this run did not need',
      unneeded.map(({ rule, reason, profile }) => [`${rule}: ${reason}`, profile]),
    ),
    ...grouped('Inconclusive', reasonsOf('inconclusive')),
    ...grouped('Postambles that failed, which may have affected the next test', leftovers),
    tested,
    ...(runs.length > 0
      ? [`${protocolSeconds} s of protocol time on the ${clocks} clock. Seed ${seeds} (IMS_SEED repeats it).`]
      : []),
    ...(runs.some(({ esp }) => !esp) ? ['Nothing was wrapped in ESP, so the rules about ESP are unchecked.'] : []),
    ...notes,
    `Verdicts: ${verdicts.map(count).join(', ')}`,
  ].join('\n');
}
