import type { Side } from './packet.ts';
import type { Entry } from './trace.ts';

/** One arrow of a ladder. */
export interface Rung {
  readonly entry: Entry;
  readonly from: Side;
  readonly label: string;
  /** Its retransmissions, which get no arrow of their own. */
  readonly repeats: Entry[];
  readonly isProtected: boolean;
  readonly atFault: boolean;
}

export function labelOf({ message, remark }: Entry): string {
  if (!message) return remark?.label ?? '';
  const method = message.cseq?.method;
  // Several transactions are often open at once, so a bare 200 would be ambiguous.
  return message.status === 200 && method && /^[A-Z]{1,16}$/.test(method)
    ? `${message.label} (${method})`
    : message.label;
}

/** Folds retransmissions into their originals, except those at fault. `faults` holds indexes of entries. */
export function rungsOf(entries: readonly Entry[], faults: ReadonlySet<number> = new Set()): Rung[] {
  const rungs = new Map<Entry, Rung>();
  for (const entry of entries) {
    const atFault = faults.has(entry.index);
    const original = entry.original && !atFault ? rungs.get(entry.original) : undefined;
    const isProtected = (entry.wire?.protection.kind ?? 'none') !== 'none';
    if (original) original.repeats.push(entry);
    else rungs.set(entry, { entry, from: entry.from, label: labelOf(entry), repeats: [], isProtected, atFault });
  }
  return [...rungs.values()];
}

const TIME_WIDTH = 10;

function timeOf({ time }: Entry): string {
  return time === undefined ? '' : `${time.toFixed(3)} s`;
}

function drawRung({ entry, from, label, repeats, isProtected, atFault }: Rung, width: number): string {
  const text = ` ${label} `;
  const arrow = from === 'ue' ? `${`────${text}`.padEnd(width - 1, '─')}▶` : `◀───${text}`.padEnd(width, '─');
  const last = repeats.at(-1);
  const notes = [
    atFault ? '✗' : '',
    isProtected ? 'protected' : '',
    last ? `repeated ${repeats.length}×${last.time === undefined ? '' : ` until ${timeOf(last)}`}` : '',
  ];
  return `${timeOf(entry).padStart(TIME_WIDTH)} │${arrow}│ ${notes.filter(Boolean).join(' ')}`.trimEnd();
}

/** A ladder as text. Of a long one it draws the last `most` arrows, or those that lead up to the last fault. */
export function drawLadder(entries: readonly Entry[], faults?: ReadonlySet<number>, most = 30): string {
  const all = rungsOf(entries, faults);
  const lastFault = all.findLastIndex(({ atFault }) => atFault);
  const end = lastFault < 0 ? all.length : Math.min(all.length, Math.max(lastFault + 4, most));
  const start = Math.max(0, end - most);
  const shown = all.slice(start, end);
  const width = shown.reduce((widest, { label }) => Math.max(widest, label.length + 10), 21);
  const margin = ' '.repeat(TIME_WIDTH + 1);
  const gap = (count: number, which: string): string[] => (count > 0 ? [`${margin}┆ ${count} ${which}`] : []);
  return [
    `${margin}${'UE'.padEnd(width - 1)}P-CSCF`,
    ...gap(start, 'earlier'),
    ...shown.map((rung) => drawRung(rung, width)),
    ...gap(all.length - end, 'later'),
  ].join('\n');
}
