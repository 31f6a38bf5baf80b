import type { Exchanged } from '../../matchers/capture/checker.ts';
import type { Ruling } from '../../matchers/capture/judge.ts';
import { breaksMust } from '../../matchers/capture/result.ts';
import type { Place } from '../../matchers/capture/sighting.ts';
import { printable } from '../../matchers/sip/bytes.ts';
import { explainFinding } from '../../matchers/trace/explain.ts';
import type { Finding } from '../../matchers/trace/finding.ts';
import { drawLadder } from '../../matchers/trace/ladder.ts';
import { Trace } from '../../matchers/trace/trace.ts';
import type { Output } from './check-json.ts';

/** One rule that a UE broke, however often. */
interface Breach {
  readonly first: Finding;
  readonly places: string[];
  count: number;
}

interface Section {
  readonly breaches: Map<string, Breach>;
  /** The first messages, for the ladder. */
  readonly trace: Trace;
  readonly faults: Set<number>;
  sent: number;
  undrawn: number;
}

const MOST_UES = 10;
const MOST_ARROWS = 60;
const MOST_PLACES = 3;
const OTHERS = 'All other UEs';

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function placeOf({ message, place }: Exchanged, { generic }: Ruling): string {
  return `${message.label} at ${place.packet ? `packet ${place.packet}` : `line ${place.line}`} (${generic})`;
}

function explainBreach({ first, places, count }: Breach): string {
  const more = count > places.length ? [`and ${counted(count - places.length, 'more message')}`] : [];
  const where = [...places.map((place) => `in ${place}`), ...more].map((line) => `    ${line}`);
  return [explainFinding(first, first.level === 'must' ? '✗' : '!'), ...where].join('\n');
}

function explainSection(name: string, { breaches, trace, faults, sent, undrawn }: Section): string[] {
  const mustsFirst = [...breaches.values()].sort((a, b) => a.first.level.localeCompare(b.first.level));
  const later = undrawn > 0 ? `\n${' '.repeat(11)}┆ ${undrawn} later` : '';
  return [
    `${name}: ${counted(sent, 'message')}, ${counted(breaches.size, 'rule')} broken`,
    ...mustsFirst.map(explainBreach),
    ...(trace.entries.length > 0 ? [drawLadder(trace.entries, faults, MOST_ARROWS) + later] : []),
  ];
}

/** For each UE the rules that it broke and a ladder, in a size that does not grow with the capture. */
export class TextOutput implements Output {
  readonly #sections = new Map<string, Section>();
  readonly #drawn = new Map<Place, Exchanged>();
  readonly #totals = { must: 0, should: 0, unchecked: 0 };
  #showsIms = false;
  #breaks3gpp = false;

  get passes(): boolean {
    return this.#totals.must === 0;
  }

  onMessage(exchanged: Exchanged): void {
    const { message, ruling } = exchanged;
    const section = this.#sectionOf(exchanged);
    const isDrawn = this.#draw(section, exchanged);
    if (isDrawn) this.#drawn.set(exchanged.place, exchanged);
    else if (section.trace.entries.length > 0) section.undrawn++;
    if (!ruling) return;
    section.sent++;
    if (isDrawn && breaksMust(ruling)) section.faults.add(section.trace.entries.length - 1);
    this.#showsIms ||= message.has('security-client') || message.has('p-access-network-info');
    for (const found of ruling.findings) {
      this.#totals[found.outcome === 'broken' ? found.level : 'unchecked']++;
      if (found.outcome === 'unchecked') continue;
      this.#breaks3gpp ||= found.tags.some((tag) => tag.startsWith('TS'));
      const breach = section.breaches.get(found.rule) ?? { first: found, places: [], count: 0 };
      if (breach.count++ < MOST_PLACES) breach.places.push(placeOf(exchanged, ruling));
      section.breaches.set(found.rule, breach);
    }
  }

  onRetransmission(original: Place, place: Place): void {
    const first = this.#drawn.get(original);
    if (first) this.#draw(this.#sectionOf(first), { ...first, place });
  }

  take(): string {
    return '';
  }

  finish(): string {
    const { must, should, unchecked } = this.#totals;
    const sections = [...this.#sections].filter(([, { sent }]) => sent > 0);
    const sent = sections.reduce((sum, [, section]) => sum + section.sent, 0);
    const closing = [
      `${counted(sent, 'message')} judged: ${must} broken MUST, ${should} broken SHOULD, ${unchecked} unchecked.`,
      ...(unchecked > 0 ? ['--json says what could not be checked, and why.'] : []),
      ...(this.#breaks3gpp && !this.#showsIms ? ['If this is a plain SIP UE, pass --standard sip.'] : []),
    ];
    return `${[...sections.flatMap((each) => explainSection(...each)), closing.join('\n')].join('\n\n')}\n`;
  }

  #sectionOf({ ue: { host } }: Exchanged): Section {
    const own = host ? `UE ${printable(host.slice(0, 80))}` : 'UE';
    const name = this.#sections.has(own) || this.#sections.size < MOST_UES ? own : OTHERS;
    let section = this.#sections.get(name);
    if (!section) {
      section = { breaches: new Map(), trace: new Trace(), faults: new Set(), sent: 0, undrawn: 0 };
      this.#sections.set(name, section);
    }
    return section;
  }

  #draw(section: Section, { from, message, place, wire }: Exchanged): boolean {
    if (section.trace.entries.length >= MOST_ARROWS || section === this.#sections.get(OTHERS)) return false;
    section.trace.record({ from, bytes: message.raw, time: place.time, wire });
    return true;
  }
}
