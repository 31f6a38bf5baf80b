import { framingRules } from '../body.ts';
import { generic } from '../rule.ts';
import { syntaxRules } from '../syntax.ts';

export const sipMessage = generic({ name: 'generic_sip_message', rules: [...syntaxRules, ...framingRules] });
