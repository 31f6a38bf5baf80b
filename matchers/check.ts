import { applyRules, type Outcome } from './rules/engine.ts';
import { gather } from './rules/evidence/evidence.ts';
import { snapshotOf } from './rules/evidence/history.ts';
import { assertKnown, type GenericName, genericNamed } from './rules/registry.ts';
import { type Generic, generic, type Rule } from './rules/rule.ts';
import { messageIsSip, pasteProne } from './rules/syntax.ts';
import { toBuffer } from './sip/bytes.ts';
import { isMessage, type Message } from './sip/message.ts';
import { signsOfPasting, sip } from './sip/template.ts';
import { type Finding, finding, type Judgement } from './trace/finding.ts';
import type { Side } from './trace/packet.ts';
import type { Setting } from './trace/setting.ts';
import { type Entry, Trace } from './trace/trace.ts';

export type CheckInput = string | Uint8Array | Message;
export type CheckTarget = GenericName | Generic | Rule | readonly Rule[];

export interface CheckOptions extends Pick<Setting, 'auth' | 'standard' | 'subscriber' | 'features' | 'strict'> {
  /** What came before. A received message brings its own, which this replaces. */
  readonly after?: readonly { readonly from: Side; readonly text: CheckInput }[] | undefined;
  /** Requirement tags or rule ids to leave out, as in a profile's Exception block. */
  readonly except?: readonly string[] | undefined;
}

export interface CheckResult {
  readonly pass: boolean;
  readonly findings: Finding[];
}

export interface Judged {
  readonly judgement: Judgement;
  /** The findings that fail: those of `trace.fails`, with the option `strict` laid over the trace's. */
  readonly failures: readonly Finding[];
  /** Undefined when the input is not SIP at all. */
  readonly message: Message | undefined;
  readonly trace: Trace;
}

const settingKeys = ['auth', 'standard', 'subscriber', 'features', 'strict'] as const;
const optionKeys: readonly string[] = ['after', 'except', ...settingKeys];

function assertOneOf(name: string, value: unknown, valid: readonly unknown[]): void {
  if (valid.includes(value)) return;
  throw new TypeError(`${name} is ${JSON.stringify(value)}, and has to be one of: ${valid.join(', ')}.`);
}

function assertOptions(options: CheckOptions): void {
  for (const key of Object.keys(options)) assertOneOf('An option', key, optionKeys);
  assertOneOf('`auth`', options.auth ?? 'aka', ['aka', 'digest']);
  assertOneOf('`standard`', options.standard ?? 'ims', ['ims', 'sip']);
  for (const earlier of options.after ?? []) assertOneOf('`from` in `after`', earlier?.from, ['ue', 'network']);
}

function resolve(target: CheckTarget): Generic {
  if (typeof target !== 'object' || target === null) return genericNamed(String(target));
  if ('rules' in target) return target;
  const rules = [target].flat();
  if (rules.length === 0) throw new TypeError('An empty list of rules would pass any message.');
  return generic({ name: rules.map(({ id }) => id).join(', ') || 'rules', rules });
}

function settingFrom(base: Setting | undefined, options: CheckOptions): Setting {
  const setting: Record<string, unknown> = { ...base };
  for (const key of settingKeys) if (options[key] !== undefined) setting[key] = options[key];
  return setting;
}

function record(trace: Trace, from: Side, input: CheckInput): Entry {
  if (isMessage(input)) return trace.record({ from, bytes: input.raw, time: input.time, wire: input.entry?.wire });
  if (typeof input === 'string' || ArrayBuffer.isView(input)) return trace.record({ from, bytes: toBuffer(input) });
  throw new TypeError(
    `A SIP message is a string, bytes or a parsed message, not ${input === null ? null : typeof input}.`,
  );
}

function entryFor(input: CheckInput, options: CheckOptions): Entry {
  const own = isMessage(input) ? input.entry : undefined;
  if (own && !options.after) return own;
  const trace = new Trace(settingFrom(own?.trace.setting, options));
  // What came before is not on trial, so it may be pasted text.
  for (const { from, text } of options.after ?? []) {
    record(trace, from, typeof text === 'string' && signsOfPasting(text).length > 0 ? sip(text) : text);
  }
  return record(trace, own?.from ?? 'ue', input);
}

function outcomeFor(entry: Entry, rules: readonly Rule[], options: CheckOptions): Outcome {
  const { from, message, time, wire, remark, trace } = entry;
  if (!message) return { passed: [], findings: [finding(messageIsSip, 'broken', { detail: `${remark?.reason}.` })] };
  const evidence = gather({ from, message, time, wire }, snapshotOf(entry), settingFrom(trace.setting, options));
  return applyRules(rules, evidence, options.except);
}

function withPastingHint(findings: Finding[], text: string): Finding[] {
  const index = findings.findIndex(({ rule, outcome }) => outcome === 'broken' && pasteProne.has(rule));
  const first = findings[index];
  const signs = first ? signsOfPasting(text) : [];
  if (!first || signs.length === 0) return findings;
  const hint = `The string has ${signs.join(', ')}. If it was pasted, the sip\`…\` tag makes wire form of it.`;
  const detail = [first.detail, hint].filter(Boolean).join(' ');
  return findings.with(index, { ...first, detail, message: `${first.message} ${hint}` });
}

/** Holds a message against a generic check or some rules, and records nothing. Only a wrong argument throws. */
export function judge(input: CheckInput, target: CheckTarget, options: CheckOptions = {}): Judged {
  const { name, rules } = resolve(target);
  assertOptions(options);
  assertKnown(options.except ?? [], rules);
  const entry = entryFor(input, options);
  const { trace, message, index } = entry;
  const { passed, findings: found } = outcomeFor(entry, rules, options);
  const findings = typeof input === 'string' ? withPastingHint(found, input) : found;
  const strict = options.strict ?? trace.setting.strict;
  const failures = findings.filter(
    (each) => each.outcome === 'broken' && (each.level === 'must' || strict) && !trace.isWaived(each),
  );
  return { judgement: { check: name, entry: index, passed, findings }, failures, message, trace };
}

/** Whether a message conforms, with every rule that it breaks or that could not be checked. */
export function check(input: CheckInput, generic: CheckTarget | (string & {}), options?: CheckOptions): CheckResult {
  const { judgement, failures } = judge(input, generic as CheckTarget, options);
  return { pass: failures.length === 0, findings: [...judgement.findings] };
}
