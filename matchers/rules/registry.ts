import { builtInGenerics } from './generics/index.ts';
import { unobservable } from './generics/unobservable.ts';
import { nearest } from './nearest.ts';
import { type Generic, type Rule, tagsOf } from './rule.ts';

/** Merge a key into this interface for each name given to `registerGeneric`, and it autocompletes. */
// biome-ignore lint/suspicious/noEmptyInterface: a type alias cannot be merged into
export interface CustomGenerics {}

export type GenericName = keyof typeof builtInGenerics | Extract<keyof CustomGenerics, string>;

// A test runner may load this module twice, and both copies have to see what a user registers.
const slot = Symbol.for('vitest-ims.generics');
const holder = globalThis as { [slot]?: Map<string, Generic> };
holder[slot] ??= new Map();
const custom = holder[slot];
const builtIn: ReadonlyMap<string, Generic> = new Map(Object.entries(builtInGenerics));

/** Lets `check` and `toConformTo` find a generic check by its name. A later one of that name replaces it. */
export function registerGeneric(generic: Generic): Generic {
  if (builtIn.has(generic.name)) throw new TypeError(`${generic.name} is built in. Extend it under another name.`);
  custom.set(generic.name, generic);
  return generic;
}

export function genericNamed(name: GenericName | (string & {})): Generic {
  const found = builtIn.get(name) ?? custom.get(name);
  if (found) return found;
  const names = [...builtIn.keys(), ...custom.keys()];
  const suggestion = nearest(/^generic/i.test(name) ? name : `generic_${name}`, names);
  throw new TypeError(
    `There is no generic check named "${name}". Did you mean "${suggestion}"? The names are: ${names.join(', ')}.`,
  );
}

function namesOf(rules: readonly Rule[]): string[] {
  return rules.flatMap((each) => [each.id, ...tagsOf(each)]);
}

/** Every rule id and requirement tag that the built-in and the registered generic checks know. */
function knownRequirements(): Set<string> {
  const rules = [...builtIn.values(), ...custom.values()].flatMap((each) => each.rules);
  return new Set([...namesOf([...new Set(rules)]), ...Object.keys(unobservable)]);
}

/** A misspelt exception would waive nothing, and say nothing. */
export function assertKnown(except: readonly string[], rules: readonly Rule[]): void {
  if (!Array.isArray(except)) throw new TypeError('`except` has to be a list of requirement tags or rule ids.');
  const own = except.length === 0 ? [] : namesOf(rules);
  for (const name of except) {
    if (own.includes(name) || knownRequirements().has(name)) continue;
    const suggestion = nearest(String(name), [...own, ...knownRequirements()]);
    throw new TypeError(
      `\`except\` names "${name}", which is no requirement tag or rule. Did you mean "${suggestion}"?`,
    );
  }
}
