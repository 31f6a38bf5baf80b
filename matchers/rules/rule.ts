import type { Requirement } from '../trace/finding.ts';
import type { Auth, Feature, Standard } from '../trace/setting.ts';
import { absences, type Evidence, type Need } from './evidence/evidence.ts';
import type { Verdict } from './verdict.ts';

/** The evidence, with each of `Needed` certain to be there. */
export type Given<Needed extends Need> = Evidence & { readonly [Key in Needed]: NonNullable<Evidence[Key]> };

/** Tags that count under one kind of authentication only. */
export type AuthTags = Readonly<Partial<Record<Auth, readonly string[]>>>;

export interface RuleDefinition<Needed extends Need = never> extends Omit<Requirement, 'tags'> {
  /** `except` with any one of them waives the rule, so they all have to name the same requirement. */
  readonly tags?: readonly string[] | undefined;
  readonly authTags?: AuthTags | undefined;
  /** These four say where the rule applies. Elsewhere it is left out: neither passed nor unchecked. */
  readonly auth?: Auth | undefined;
  readonly standard?: Standard | undefined;
  readonly feature?: Feature | undefined;
  readonly when?: ((evidence: Evidence) => boolean) | undefined;
  /** Without one of these the rule is unchecked. */
  readonly needs?: readonly Needed[];
  readonly judge: (evidence: Given<Needed>) => Verdict;
}

export interface Rule extends Requirement, Omit<RuleDefinition, 'tags' | 'needs'> {
  readonly needs: readonly Need[];
}

export interface Generic {
  readonly name: string;
  /** Its own rules, and those of the generic checks that it extends. */
  readonly rules: readonly Rule[];
}

function misdefined({ id, level, summary, needs = [], judge }: RuleDefinition<Need>): string | undefined {
  if (!/^[a-z\d][a-z\d-]*$/.test(id ?? '')) return 'needs an `id` in kebab case';
  if (level !== 'must' && level !== 'should') return "needs a `level` of 'must' or 'should'";
  if (typeof summary !== 'string' || typeof judge !== 'function') return 'needs a `summary` and a `judge` function';
  const unknown = needs.find((need) => !Object.hasOwn(absences, need));
  return unknown && `needs "${unknown}", which is not one of: ${Object.keys(absences).join(', ')}`;
}

/** Defines a rule: one requirement, as a pure function of a message and what came before it. */
export function rule<const Needed extends Need = never>(definition: RuleDefinition<Needed>): Rule {
  const fault = misdefined(definition as RuleDefinition<Need>);
  if (fault) throw new TypeError(`The rule ${JSON.stringify(definition.id)} ${fault}.`);
  const { id, tags = [], level, summary, authTags, auth, standard, feature, when, needs = [] } = definition;
  const judge = definition.judge as Rule['judge'];
  return { id, tags, level, summary, authTags, auth, standard, feature, when, needs, judge };
}

/** The same rule with further tags, for a generic check whose source states the requirement under its own numbers. */
export function citing(base: Rule, tags: readonly string[], authTags: AuthTags | undefined = base.authTags): Rule {
  return rule({ ...base, tags: [...tags, ...base.tags], authTags });
}

/** Every tag of a rule under that authentication, or under either when it is not known. */
export function tagsOf({ tags, authTags }: Rule, auth?: Auth): readonly string[] {
  if (!authTags) return tags;
  const { aka = [], digest = [] } = authTags;
  return auth ? [...(auth === 'aka' ? aka : digest), ...tags] : [...aka, ...digest, ...tags];
}

export interface GenericDefinition {
  readonly name: string;
  readonly extends?: Generic | readonly Generic[];
  /** One with the id of an inherited rule takes its place. */
  readonly rules: readonly Rule[];
}

/** Defines a generic check: a named list of rules. */
export function generic({ name, extends: bases = [], rules }: GenericDefinition): Generic {
  if (typeof name !== 'string' || name === '') throw new TypeError('A generic check needs a `name`.');
  const inherited = [bases].flat().map((base) => base?.rules);
  if (!inherited.every(Array.isArray)) {
    throw new TypeError(
      `${name} can extend only generic checks. For one of ours, pass genericNamed('generic_INVITE').`,
    );
  }
  const all = [...inherited.flat(), ...rules];
  if (!all.every((each) => Array.isArray(each?.needs))) throw new TypeError(`Make each rule of ${name} with rule().`);
  return { name, rules: [...new Map(all.map((each) => [each.id, each])).values()] };
}
