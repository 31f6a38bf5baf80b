import { expect, test } from 'vitest';
import { check } from '../../../matchers/check.ts';
import { History } from '../../../matchers/rules/evidence/history.ts';
import { parse } from '../../../matchers/sip/parse.ts';
import { sip } from '../../../matchers/sip/template.ts';
import { swap } from './faults.ts';
import { flows, judgeStep } from './flows.ts';

const broken = ({ findings }) => findings.filter(({ outcome }) => outcome === 'broken');
const step = (name, auth = 'aka') => flows[auth].find((each) => each.name === name);
const upTo = (name) => flows.aka.slice(0, flows.aka.indexOf(step(name)));
const changed = (name, ...pairs) => ({
  ...step(name),
  text: pairs.reduce((text, [a, b]) => text.replace(a, b), step(name).text),
});

const newServer = ['spi-c=900;spi-s=901;port-c=7000', 'spi-c=910;spi-s=911;port-c=7002'];
const newNonce = [/nonce="[^"]+"/, `nonce="${'A'.repeat(43)}="`];
const challenge = changed('401 to register', ['bKregister', 'bKagain'], ['1 REG', '3 REG'], newServer, newNonce);
const rechallenged = [...upTo('423 to again'), challenge];

test('retransmissions change no finding', () => {
  for (const { name, generic } of flows.aka.filter((each) => each.generic)) {
    const doubled = () => ({ before: [...upTo(name).flatMap((each) => [each, each]), step(name)] });
    expect(judgeStep('aka', name, doubled).findings, generic).toEqual(judgeStep('aka', name).findings);
  }
});

test('a history that starts at any point breaks no rule', () => {
  for (const name of ['refresh', 'prack-two', 'ack', 'bye', 'cancel', 'nack', 'answer', 'again']) {
    for (const start of upTo(name).keys()) {
      expect(
        broken(judgeStep('aka', name, () => ({ before: upTo(name).slice(start) }))),
        `${name} from ${start}`,
      ).toEqual([]);
    }
  }
});

test('a request with the tag of the first fork is told so', () => {
  expect(broken(judgeStep('aka', 'bye', swap('tag=two', 'tag=one')))[0].message).toContain('another fork');
});

test('after a re-authentication, the old security associations are named as such', () => {
  const answer = changed('longer', newServer, newNonce);
  const before = [...rechallenged, answer, changed('200 to auth', ['bKauth', 'bKlonger'], ['2 REG', '4 REG'])];
  const { text } = changed('options', newServer, ['bKoptions', 'bKlater']);
  const { wire } = step('options');
  const fresh = { ...wire, source: { ...wire.source, port: 6002 }, protection: { kind: 'esp', spi: 911 } };
  expect(broken(judgeStep('aka', 'options', () => ({ before, text, wire: fresh })))).toEqual([]);
  const old = expect.stringContaining('old security associations');
  expect(broken(judgeStep('aka', 'options', () => ({ before, text })))).toMatchObject([
    { rule: 'request-on-protected-ports', detail: old },
    { rule: 'request-under-esp', detail: old },
    { rule: 'request-leaves-old-sa', level: 'must', detail: old },
  ]);
  const crossing = judgeStep('aka', 'options', () => ({ before, text, time: before.at(-1).time + 0.4 }));
  expect(crossing.findings).toContainEqual(
    expect.objectContaining({ rule: 'request-leaves-old-sa', outcome: 'unchecked' }),
  );
});

test.for(['response=""', 'response="00", auts="AAAA"'])(
  'a challenge is declined under the old set, with %s',
  (refusal) => {
    const { text } = changed('longer', newNonce, [/response=".*"/, refusal], ['700000', '600000']);
    const run = (except) => broken(judgeStep('aka', 'longer', () => ({ before: rechallenged, text }), { except }));
    expect(run(['TS24229-5.1-187'])).toEqual([]);
    expect(run([])).toMatchObject([{ rule: 'credentials-response-as-last' }]);
  },
);

test('a long stream forgets its oldest calls and knows its newest', () => {
  const history = new History();
  const [invite, cancel] = ['second', 'cancel'].map((name) => sip(step(name).text));
  const add = (text, n) =>
    history.add({ from: 'ue', message: parse(text.replace(/\b(off|z9hG4bKsecond)\b/g, `$&${n}`)) });
  for (let n = 0; n < 5000; n++) add(invite, n);
  expect([0, 4999].map((n) => add(cancel, n).transaction.cancelledRequest?.callId)).toEqual([undefined, 'off4999']);
});

test.for(['Contact', 'P-Preferred-Identity'])('a huge list in %s is a finding', (name) => {
  expect(
    check(sip(step('invite').text.replace('\n', `\n${name}: ${'a,'.repeat(200_000)}\n`)), 'generic_INVITE').pass,
  ).toBe(false);
});
