import { verdicts } from '../../fixtures/verdict.ts';
import type { Run } from '../result.ts';
import { tagDescriptions } from '../tags.ts';
import { html, type Markup } from './markup.ts';
import { badge } from './page-profile.ts';
import { pageStyle } from './page-style.ts';
import { countVerdicts, type RequirementTally, type Results, type WaiverUse } from './results.ts';

const protections: Readonly<Record<Run['protection'], string>> = {
  esp: 'ESP',
  ports: 'AKA moved traffic to the protected ports, but nothing was wrapped in ESP. The rules about ESP are unchecked',
  none: 'None. Nothing was wrapped in ESP',
};

function showRun(runs: readonly Run[]): Markup {
  const all = (describe: (run: Run) => string): string => [...new Set(runs.map(describe))].join('; ');
  const strongest =
    (['esp', 'ports'] as const).find((kind) => runs.some(({ protection }) => protection === kind)) ?? 'none';
  const facts = {
    UE: all(({ ue }) => ue),
    Standard: all(({ declaration }) => (declaration.standard === 'ims' ? 'IMS' : 'plain SIP')),
    Authentication: all(({ declaration }) => declaration.auth.join(', ')),
    Transports: all(({ declaration }) => declaration.transports.join(', ')),
    Features: all(({ declaration }) => declaration.features.join(', ') || 'none'),
    Timers: all(({ declaration: { timers } }) => `T1 ${timers.t1} s, T2 ${timers.t2} s, T4 ${timers.t4} s`),
    Clock: `${all(({ clock, rate }) => (clock === 'scaled' ? `scaled ×${rate}` : clock))}, ${Math.round(runs.reduce((sum, run) => sum + run.protocolSeconds, 0))} s of protocol time`,
    Protection: protections[strongest],
    Seed: all(({ seed }) => seed),
  };
  const isReference = runs.some(({ ue }) => ue === 'reference');
  return html`${isReference && html`<p class="notice">This run tested the built-in reference UE, not your device.</p>`}<dl>${Object.entries(facts).map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

function groupName(group: string): string {
  const description = tagDescriptions[group];
  return description ? `${group}: ${description}` : 'Other profiles';
}

function showGroups({ profiles }: Results, groups: readonly string[]): Markup {
  const rows = groups.map((group) => {
    const counts = countVerdicts(profiles.filter((profile) => profile.group === group));
    return html`<tr><td><a href="#group-${group}">${groupName(group)}</a></td>${verdicts.map((verdict) => html`<td class="number">${counts[verdict] > 0 && badge(verdict, String(counts[verdict]))}</td>`)}</tr>`;
  });
  return html`<table><tr><th>Group</th>${verdicts.map((verdict) => html`<th class="number">${verdict}</th>`)}</tr>${rows}</table>`;
}

function showRequirements(heading: string, tallies: readonly RequirementTally[]): Markup {
  const rows = tallies.map(
    ({ rule, tags, level, summary, met, unchecked, broken }) =>
      html`<tr><td><b>${rule}</b> <span class="quiet">${level.toUpperCase()} ${tags.join(', ')}</span><br>${summary}</td>${[met, unchecked, broken].map((count) => html`<td class="number">${count > 0 && count}</td>`)}</tr>`,
  );
  const head = html`<tr><th>Requirement, and the profiles in which it was</th><th>met</th><th>unchecked</th><th>broken</th></tr>`;
  return html`<details><summary>${tallies.length} ${heading}</summary><div>${rows.length > 0 && html`<table>${head}${rows}</table>`}</div></details>`;
}

function showWaivers(waivers: readonly WaiverUse[]): Markup {
  const words = { used: 'used', unneeded: 'no longer needed', 'not-run': 'not reached in this run' };
  const rows = waivers.map(
    ({ profile, rule, reason, status }) =>
      html`<tr><td>${profile}</td><td>${rule}</td><td>${reason}</td><td>${words[status]}</td></tr>`,
  );
  return html`<h2>Waivers</h2><table><tr><th>Profile</th><th>Rule</th><th>Reason</th><th>Status</th></tr>${rows}</table>`;
}

/** The whole of `index.html`. It has no script and loads nothing. `sections` are in the order of the profiles. */
export function drawPage(results: Results, sections: readonly Markup[]): string {
  const { profiles, requirements, waivers } = results;
  const runs = profiles.flatMap(({ run }) => run ?? []);
  const groups = [...new Set(profiles.map(({ group }) => group))];
  const title = `Conformance of ${runs[0]?.ue ?? 'the UE'}`;
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${pageStyle}</style></head><body><main>
<h1>${title}</h1>
<p class="counts">${verdicts.map((verdict) => badge(results.verdicts[verdict] > 0 ? verdict : 'unchecked', `${results.verdicts[verdict]} ${verdict}`))}</p>
${runs.length > 0 && showRun(runs)}
${showGroups(results, groups)}
<h2>Requirements</h2>
${showRequirements(
  'broken',
  requirements.filter(({ broken }) => broken > 0),
)}
${showRequirements(
  'unchecked',
  requirements.filter(({ broken, met }) => broken === 0 && met === 0),
)}
${showRequirements(
  'checked and met',
  requirements.filter(({ broken, met }) => broken === 0 && met > 0),
)}
${waivers.length > 0 && showWaivers(waivers)}
<h2>Profiles</h2><p class="quiet">Click an arrow to read its message.</p>
${groups.map((group) => html`<h3 id="group-${group}">${groupName(group)}</h3>${sections.filter((_, i) => profiles[i]?.group === group)}`)}
<p class="quiet">Made by vitest-ims. A pass is no certification.</p></main></body></html>
`.markup;
}
