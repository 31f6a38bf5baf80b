import { toBuffer } from '../../matchers/sip/bytes.ts';
import { writeHostPort } from '../../matchers/sip/host.ts';
import type { Finding } from '../../matchers/trace/finding.ts';
import type { Rung } from '../../matchers/trace/ladder.ts';
import type { Endpoint, Protection } from '../../matchers/trace/packet.ts';
import { seconds } from '../../matchers/trace/window.ts';
import { drawLadderSvg, shownRungs } from './ladder-svg.ts';
import { html, lines, type Markup } from './markup.ts';
import type { TestRecord } from './record.ts';
import type { ReportedProfile } from './results.ts';

/** Of a longer message, the rest is in the capture file. */
const MOST_SHOWN_BYTES = 16_384;

export function badge(kind: string, text = kind): Markup {
  return html`<span class="badge ${kind}">${text}</span>`;
}

function showFinding(kind: string, found: Finding & { readonly waiver?: string }): Markup {
  const { rule, tags, level, summary, detail, expected, received, waiver } = found;
  const facts = Object.entries({ expected, received, waiver }).map(
    ([name, value]) => value !== undefined && html`<dt>${name}</dt><dd><code>${value}</code></dd>`,
  );
  return html`<div class="finding">${badge(kind, kind === 'fail' ? level.toUpperCase() : kind)} <b>${rule}</b> <span class="quiet">${tags.join(', ')}</span><br>${summary} ${detail}<dl>${facts}</dl></div>`;
}

function describeProtection(protection: Protection): string {
  if (protection.kind !== 'esp') return protection.kind === 'ports' ? 'protected ports, no ESP' : 'in the clear';
  return [`ESP, SPI ${protection.spi}`, protection.alg, protection.ealg].filter(Boolean).join(', ');
}

function showMessage({ entry, label, repeats }: Rung, anchor: string): Markup {
  const { wire, time = 0, bytes, remark } = entry;
  const at = ({ address, port }: Endpoint): string => writeHostPort(address, port);
  const way =
    wire &&
    `${wire.transport.toUpperCase()} ${at(wire.source)} → ${at(wire.destination)}, ${describeProtection(wire.protection)}`;
  const again =
    repeats.length > 0 &&
    `Again at ${repeats
      .slice(0, 30)
      .map((each) => seconds(each.time ?? 0))
      .join(', ')}`;
  const shown = toBuffer(bytes).subarray(0, MOST_SHOWN_BYTES);
  const isBinary = !entry.message && shown.includes(0);
  const content = isBinary ? shown.toString('hex').replace(/../g, '$& ') : shown.toString();
  const facts = [`At ${seconds(time)}`, way, again, remark?.reason].map((fact) => fact && html`${fact}<br>`);
  return html`<aside class="message" id="${anchor}"><a href="#closed">Close</a><h4>${label}</h4><p class="quiet">${facts}</p><pre>${lines(content)}${bytes.length > shown.length && '…'}</pre></aside>`;
}

/** One profile's part of the page. `name` is unique in the report. */
export function showProfile(profile: ReportedProfile, name: string, record: TestRecord | undefined): Markup {
  const { id, title, verdict, reason, failures, waived, warnings, unchecked, references, capture, completed } = profile;
  const anchorOf = (index: number): string => `${name}:${index}`;
  const isRed = verdict === 'inconclusive' || (verdict === 'fail' && !profile.isWaived);
  const ladder =
    record &&
    record.trace.entries.length > 0 &&
    html`${drawLadderSvg(record.trace.entries, record.faults, ({ index }) => `#${anchorOf(index)}`)}${shownRungs(record.trace.entries, record.faults).rungs.map((rung) => showMessage(rung, anchorOf(rung.entry.index)))}`;
  const notChecked =
    unchecked.length > 0 &&
    html`<details><summary class="quiet">${unchecked.length} unchecked</summary>${unchecked.map((found) => showFinding('unchecked', found))}</details>`;
  return html`<details id="${name}"${isRed && html` open`}><summary>${badge(verdict)} ${profile.isWaived && badge('waived')} <b>${id}</b> ${title} ${warnings.length > 0 && badge('warning', `${warnings.length} ${warnings.length === 1 ? 'warning' : 'warnings'}`)}</summary><div>
${reason && html`<p>${reason}</p>`}${profile.isWaived && !completed && html`<p class="notice">The waived failure ended this profile early, so its later steps did not run.</p>`}
${failures.map((found) => showFinding('fail', found))}${waived.map((found) => showFinding('waived', found))}${warnings.map((found) => showFinding('warning', found))}
${ladder}${notChecked}<p class="quiet">${[...references, ...(record ? [`${profile.met.length} requirements met`] : [])].join(' · ')}${capture && html` · <a href="${capture}">${capture}</a>`}</p></div></details>\n`;
}
