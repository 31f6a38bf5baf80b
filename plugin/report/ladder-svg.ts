import { type Rung, rungsOf } from '../../matchers/trace/ladder.ts';
import type { Entry } from '../../matchers/trace/trace.ts';
import { html, type Markup } from './markup.ts';

const WIDTH = 660;
const UE = 110;
const NETWORK = 450;
const TOP = 52;
const STEP = 28;
/** A flood is drawn only as far as this, and at its faults. */
const MOST_RUNGS = 200;

const colours = {
  ink: '#1f2933',
  quiet: '#66727f',
  line: '#c5ccd3',
  fault: '#c62828',
  wash: '#fdeaea',
  secure: '#1565c0',
};

export function shownRungs(entries: readonly Entry[], faults: ReadonlySet<number>): { rungs: Rung[]; leftOut: number } {
  const all = rungsOf(entries, faults);
  const rungs = all.filter(({ atFault }, i) => i < MOST_RUNGS || atFault);
  return { rungs, leftOut: all.length - rungs.length };
}

function timeOf({ time }: Entry): string {
  return `${(time ?? 0).toFixed(3)} s`;
}

function padlock(x: number, y: number): Markup {
  return html`<g transform="translate(${x} ${y})" fill="${colours.secure}"><title>Protected</title><rect y="-3" width="9" height="7" rx="1"/><path d="M2-3v-2a2.5 2.5 0 0 1 5 0v2" fill="none" stroke="${colours.secure}" stroke-width="1.3"/></g>`;
}

function drawRung({ entry, from, label, repeats, isProtected, atFault }: Rung, y: number): Markup {
  const colour = atFault ? colours.fault : entry.message ? colours.ink : colours.quiet;
  const [tail, tip, barb] = from === 'ue' ? [UE, NETWORK, -9] : [NETWORK, UE, 9];
  const last = repeats.at(-1);
  const note = [atFault ? 'at fault' : '', last ? `+${repeats.length} until ${timeOf(last)}` : '']
    .filter(Boolean)
    .join(', ');
  return html`<rect y="${y - 19}" width="${WIDTH}" height="${STEP}" fill="${atFault ? colours.wash : 'transparent'}"/>
<text x="${UE - 12}" y="${y + 4}" text-anchor="end" fill="${colours.quiet}">${timeOf(entry)}</text>
<path d="M${tail} ${y}H${tip}" stroke="${colour}"${!entry.message && html` stroke-dasharray="4 3"`}/><path d="M${tip} ${y}l${barb} -4v8z" fill="${colour}"/>
<text x="${(UE + NETWORK) / 2}" y="${y - 5}" text-anchor="middle" fill="${colour}">${label}</text>
${isProtected && padlock(NETWORK + 10, y)}${note !== '' && html`<text x="${NETWORK + 26}" y="${y + 4}" fill="${atFault ? colour : colours.quiet}">${note}</text>`}`;
}

function lifeline(x: number, name: string, height: number): Markup {
  return html`<text x="${x}" y="20" text-anchor="middle" font-weight="bold" fill="${colours.ink}">${name}</text><path d="M${x} 28V${height - 6}" stroke="${colours.line}"/>`;
}

/** A ladder as SVG. With `linkOf`, each arrow is a link. */
export function drawLadderSvg(
  entries: readonly Entry[],
  faults: ReadonlySet<number>,
  linkOf?: (entry: Entry) => string,
): Markup {
  const { rungs, leftOut } = shownRungs(entries, faults);
  const height = TOP + (rungs.length + (leftOut > 0 ? 1 : 0)) * STEP;
  const arrows = rungs.map((rung, i) => {
    const drawn = drawRung(rung, TOP + i * STEP);
    return linkOf ? html`<a href="${linkOf(rung.entry)}" aria-label="${rung.label}">${drawn}</a>` : drawn;
  });
  const rest =
    leftOut > 0 &&
    html`<text x="${UE + 12}" y="${height - STEP}" fill="${colours.quiet}">${leftOut} more are in the capture file</text>`;
  return html`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" font-family="ui-monospace,Menlo,Consolas,monospace" font-size="12"><rect width="${WIDTH}" height="${height}" fill="#fff"/>${arrows}${lifeline(UE, 'UE', height)}${lifeline(NETWORK, 'P-CSCF', height)}${rest}</svg>`;
}
