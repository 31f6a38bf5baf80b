import { type Finding, finding, type Requirement } from '../trace/finding.ts';
import { absences, type Evidence } from './evidence/evidence.ts';
import { type Rule, tagsOf } from './rule.ts';
import { tamed, unchecked, type Verdict } from './verdict.ts';

export interface Outcome {
  readonly passed: Requirement[];
  readonly findings: Finding[];
}

function applies({ standard, auth, feature, when }: Rule, evidence: Evidence): boolean {
  if (standard !== undefined && standard !== evidence.standard) return false;
  if (auth !== undefined && evidence.auth !== undefined && auth !== evidence.auth) return false;
  if (feature !== undefined && !evidence.features.includes(feature)) return false;
  return when === undefined || when(evidence);
}

function verdictOf(rule: Rule, evidence: Evidence): Verdict {
  if (rule.auth !== undefined && evidence.auth === undefined) return unchecked(absences.auth);
  for (const need of rule.needs) if (evidence[need] === undefined) return unchecked(absences[need]);
  const verdict = rule.judge(evidence);
  if (typeof verdict === 'boolean' || (typeof verdict === 'object' && verdict && !('then' in verdict))) return verdict;
  throw new TypeError(`The rule "${rule.id}" has to return true, false, contrast(…) or unchecked(…), not ${verdict}.`);
}

/** The rule with the tags that count here. Those of 3GPP, which begin with TS, do not for a plain SIP UE. */
function requirementOf(rule: Rule, { auth, standard }: Evidence): Requirement {
  if (!rule.authTags && standard === 'ims') return rule;
  const tags = tagsOf(rule, auth).filter((tag) => standard === 'ims' || !/^TS\d/.test(tag));
  return { id: rule.id, tags, level: rule.level, summary: rule.summary };
}

function isExcepted(rule: Rule, { auth }: Evidence, except: readonly string[]): boolean {
  return except.length > 0 && (except.includes(rule.id) || tagsOf(rule, auth).some((tag) => except.includes(tag)));
}

/** Holds one message against some rules. With `History` and `gather`, this judges a stream without a trace. */
export function applyRules(rules: readonly Rule[], evidence: Evidence, except: readonly string[] = []): Outcome {
  const outcome: Outcome = { passed: [], findings: [] };
  for (const rule of rules) {
    if (isExcepted(rule, evidence, except) || !applies(rule, evidence)) continue;
    const requirement = requirementOf(rule, evidence);
    const verdict = verdictOf(rule, evidence);
    if (verdict === true) outcome.passed.push(requirement);
    else if (verdict && 'unchecked' in verdict) {
      outcome.findings.push(finding(requirement, 'unchecked', { detail: verdict.unchecked }));
    } else outcome.findings.push(finding(requirement, 'broken', verdict ? tamed(verdict) : {}));
  }
  return outcome;
}
