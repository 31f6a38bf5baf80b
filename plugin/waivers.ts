import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import * as v from 'valibot';
import { mustBe, record, validate } from '../fixtures/validate.ts';
import { messageOfError } from '../fixtures/verdict.ts';
import type { Finding } from '../matchers/trace/finding.ts';
import { text } from './option-values.ts';

/** A known failure. It stays in the report, but does not turn the run red. */
export interface Waiver {
  /** A test's id such as `UE-SR-B-10-DIP`, a profile's such as `UE-SR-B-10`, or `*` for all. */
  readonly profile: string;
  /** A rule id or a requirement tag. */
  readonly rule: string;
  readonly reason: string;
}

/** The waivers, or the path of a JSON file that holds `{ "version": 1, "waivers": [...] }`. */
export type WaiversOption = string | readonly Waiver[];

const VERSION = 1;

const listSchema = v.array(
  record({
    profile: text(/^(\*|\w[\w.-]*)$/, 'the id of a profile, or *'),
    rule: text(/^\S+$/, 'a rule id or a requirement tag'),
    reason: text(/\S/, 'a sentence that says why the failure is accepted'),
  }),
  mustBe('a list of { profile, rule, reason }'),
);

const fileSchema = record({
  version: v.literal(VERSION, mustBe(`${VERSION}, the only version that this release reads`)),
  waivers: listSchema,
});

export const waiversSchema: v.GenericSchema<WaiversOption> = v.lazy((value) =>
  typeof value === 'string' ? v.string() : listSchema,
);

function decode(bytes: Uint8Array): string {
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error('It is neither UTF-8 nor UTF-16. Save it as UTF-8');
  }
}

/** A path is relative to `root`. */
export function loadWaivers(option: WaiversOption | undefined, root: string): readonly Waiver[] {
  if (typeof option !== 'string') return option ?? [];
  const path = resolve(root, option);
  let content: unknown;
  try {
    content = JSON.parse(decode(readFileSync(path)));
  } catch (cause) {
    throw new TypeError(`vitest-ims: the waivers in ${path} cannot be read. ${messageOfError(cause)}.`, { cause });
  }
  return validate(fileSchema, content, path).waivers;
}

/** The ids by which a waiver can name a test. */
export interface Named {
  readonly id: string;
  readonly profile: string;
}

export function namesTest({ profile }: Waiver, test: Named): boolean {
  return profile === '*' || profile === test.id || profile === test.profile;
}

export function covers(waiver: Waiver, test: Named, { rule, tags }: Pick<Finding, 'rule' | 'tags'>): boolean {
  return namesTest(waiver, test) && (waiver.rule === rule || tags.includes(waiver.rule));
}
