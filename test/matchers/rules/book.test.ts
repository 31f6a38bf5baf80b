import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../../matchers/check.ts';
import { builtInGenerics } from '../../../matchers/rules/generics/index.ts';
import { unobservable } from '../../../matchers/rules/generics/unobservable.ts';
import { generic, rule, tagsOf } from '../../../matchers/rules/rule.ts';
import { sip } from '../../../matchers/sip/template.ts';
import { faults, swap } from './faults.ts';
import { flows, judgeStep } from './flows.ts';
import { rulesPage } from './page.ts';

const broken = ({ findings }) => findings.filter(({ outcome }) => outcome === 'broken').map(({ rule }) => rule);
const ids = [...new Set(Object.values(builtInGenerics).flatMap(({ rules }) => rules.map(({ id }) => id)))];
const steps = Object.entries(flows).flatMap(([auth, all]) =>
  all.filter((step) => step.generic).map((step) => ({ auth, ...step })),
);
const textOf = (name) => flows.digest.find((step) => step.name === name).text;

test.for(steps)('$name conforms under $auth: in its flow, alone, and rewritten', ({ auth, name, text, generic }) => {
  expect(broken(judgeStep(auth, name))).toEqual([]);
  const rewritten = text
    .replace(/^Via:/m, 'v :')
    .replace(/^Call-ID/m, 'I')
    .replace(/^From: /m, 'FROM: "A, \\"B\\"" ')
    .replace(/^(Route: .*?), /m, '$1\nroute: ')
    .replace(/;(tag|branch)=/g, ' ;\n $1 = ')
    .replace(/(realm="ims.test",) /, '$1\n\t')
    .replace('received=2001:db8::2', 'received=[2001:DB8:0::2]')
    .replaceAll('[2001:db8::1]', '[2001:0db8:0::1]');
  expect(judgeStep(auth, name, () => ({ text: rewritten })).findings).toEqual(judgeStep(auth, name).findings);
  // Alone, a REGISTER does not show the 423 that it follows.
  if (name !== 'longer') expect(broken(check(sip(text), `generic_${generic}`))).toEqual([]);
});

test.for(faults)('a faulty $step breaks $rules', ({ auth, step, edit, rules }) => {
  expect(broken(judgeStep(auth, step, edit))).toEqual(expect.arrayContaining(rules));
});

test('every rule passes some input and catches some fault', () => {
  const judgements = steps.map(({ auth, name }) => judgeStep(auth, name));
  judgements.push(judgeStep('digest', 'refusal', ({ wire }) => ({ before: [], wire: { ...wire, transport: 'tcp' } })));
  const passed = new Set(judgements.flatMap((each) => each.passed.map(({ id }) => id)));
  const caught = new Set(faults.flatMap(({ rules }) => rules));
  expect(ids.filter((id) => !passed.has(id) || !caught.has(id))).toEqual([]);
});

const list = join(process.env.IMS_CORPUS ?? '', '../requirements.tsv');
test('each requirement of each generic check has a rule or a reason', ({ skip }) => {
  skip(!existsSync(list), 'There is no requirements.tsv beside IMS_CORPUS');
  const rows = readFileSync(list, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split('\t'));
  const has = (name, tag, auth) =>
    builtInGenerics[name].rules.some((each) => tagsOf(each, auth === 'both' ? undefined : auth).includes(tag));
  expect(rows.filter(([name, tag, auth]) => !unobservable[tag] && !has(name, tag, auth))).toEqual([]);
});

test('an exception waives its requirement and no other', () => {
  const run = (except) => broken(judgeStep('digest', 'answer', swap('tag=me', 'tag=x'), { except }));
  expect(run(['RFC3261-8.2-44'])).toEqual([]);
  expect(run(['RFC3261-8.2-41'])).toEqual(['responses-share-to-tag']);
  expect(() => run(['RFC3261-8.2-444'])).toThrow('Did you mean "RFC3261-8.2-44"');
});

test('a plain SIP UE is spared what only 3GPP demands', () => {
  const bare = swap(/^(Route|Accept|b)[:=].*\n/gm, '');
  expect(broken(judgeStep('digest', 'first', bare))).toContain('route-preloaded');
  expect(broken(judgeStep('digest', 'first', bare, { standard: 'sip' }))).toEqual([]);
});

test('an unknown generic check throws, and pasted text gets a hint', () => {
  expect(() => check('', 'generic_CANCLE')).toThrow('Did you mean "generic_CANCEL"');
  const pasted = `\ufeff\n  ${textOf('bye').replaceAll('\n', '\n  ')}\n\n`;
  expect(check(pasted, 'generic_BYE').findings[0].message).toMatch(/byte-order mark.*indentation.*sip`/);
  expect(check(sip(pasted), 'generic_BYE').pass).toBe(true);
});

test("a user's rule is unchecked without its evidence, and a SHOULD fails only under strict", () => {
  const own = rule({ id: 'own', level: 'should', summary: 'Never.', needs: ['cancelledRequest'], judge: () => false });
  const target = generic({ name: 'operator', rules: [own] });
  const [cancel, after] = [sip(textOf('cancel')), [{ from: 'ue', text: textOf('second') }]];
  expect(check(cancel, target, { strict: true })).toMatchObject({ pass: true, findings: [{ outcome: 'unchecked' }] });
  expect(check(cancel, target, { after })).toMatchObject({ pass: true, findings: [{ outcome: 'broken' }] });
  expect(check(cancel, target, { after, strict: true }).pass).toBe(false);
});

test('docs/rules.md is current', () => expect(rulesPage()).toMatchFileSnapshot('../../../docs/rules.md'));
