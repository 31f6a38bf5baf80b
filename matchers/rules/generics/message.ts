import { framingRules } from '../body.ts';
import { type Generic, generic, type Rule } from '../rule.ts';
import { syntaxRules } from '../syntax.ts';

export const sipMessage = generic({ name: 'generic_sip_message', rules: [...syntaxRules, ...framingRules] });

/** The kind comes first, because a message of another kind explains all else that it breaks. */
export function forKind(name: string, kind: Rule, rules: readonly Rule[]): Generic {
  return generic({ name, rules: [kind, ...sipMessage.rules, ...rules] });
}
