import { describe, expect, test } from 'vitest';
import { behind, lossy } from '../harness/lossy.ts';
import { runSuite } from '../harness/suites.ts';
import { mishearing } from '../harness/tap.ts';
import { catalogueOnBadNetwork, declarations } from './bad-network.ts';

test.each(['as it is', 'without the reg event'])(
  'on a bad network, the reference UE %s passes the catalogue',
  async (name) => {
    const { passes, wrong } = await catalogueOnBadNetwork(name, declarations[name]);
    expect(wrong.join('\n\n')).toBe('');
    expect(passes).toBeGreaterThan(50);
  },
);

test('the bad network loses, copies and reorders in both directions, and a seed repeats it', async () => {
  const [events, again] = [[], []];
  for (const log of [events, again])
    for (const seed of 'abcdefghijklmnop') await runSuite('UE-SE-B-10-AKA', lossy(seed, { events: log }));
  expect(again).toEqual(events);
  for (const way of [' up ', ' down ']) {
    const fates = events
      .filter((line) => line.includes(way))
      .map((line) => [Number.parseFloat(line), line.split(': ')[1]]);
    expect(fates.some(([, fate]) => fate === 'lost')).toBe(true);
    expect(fates.some(([, fate]) => fate.includes(' and '))).toBe(true);
    const overtakes = ([sent, fate], i) => sent >= fates[i - 1]?.[0] && Number(fate) < Number(fates[i - 1][1]);
    expect(fates.some(overtakes)).toBe(true);
  }
});

/** Gives each packet that matches `pattern` and is sent from `from` seconds on the next of `fates`. */
function scripted(pattern, fates, { from = 0, inner } = {}) {
  const left = [...fates];
  const driver = behind(
    ({ clock }) =>
      (_, bytes) => {
        const isHit = clock.now() >= from && pattern.test(Buffer.from(bytes).toString());
        return (isHit && left.shift()) || [0];
      },
    inner,
  );
  return { driver, left };
}

const [lost, kept] = [[], [0]];
const response = (status, cseq) => new RegExp(`^SIP/2.0 ${status} .*CSeq: ${cseq}`, 's');

describe('the reference UE passes', () => {
  test.each([
    ['UE-RG-B-8-DIP', 'the NOTIFY overtakes the 200', response(200, '1 SUBSCRIBE'), [[0.5]]],
    ['UE-RG-B-8-DIP', 'the NOTIFY is lost twice', /^NOTIFY/, [lost, lost]],
    ['UE-RG-B-8-DIP', 'the refresh is lost twice', /^SUBSCRIBE/, [kept, lost, lost]],
    ['UE-RG-B-2-AKA', 'the 200 is lost twice', response(200, '2 REGISTER'), [lost, lost]],
    ['UE-RG-B-2-AKA', 'the refresh is lost twice', /^REGISTER/, [lost, lost], 29],
    ['UE-RG-B-4-AKA', 'the 200 to the removal is lost twice', response(200, '3 REGISTER'), [lost, lost]],
    ['UE-RG-B-17-AKA', 'the ACK of a 200 on the old SAs is lost', /^ACK/, [lost]],
    ['UE-RR-B-1-DIP', 'the 401 is lost twice after a 100', response(401, '1 REGISTER'), [lost, lost]],
    ['UE-RR-B-1-DIP', 'two retransmissions are lost after a 100', /^BYE/, [kept, lost, lost]],
    ['UE-TM-B-2-DIP', 'the late 486 is lost twice', response(486, ''), [lost, lost], 100],
    ['UE-TM-B-4-DIP', 'the late CANCEL is lost twice', /^CANCEL/, [lost, lost], 100],
    ['UE-TM-B-4-DIP', 'the 481 is lost twice', response(481, ''), [lost, lost]],
  ])('%s when %s', async (id, _, pattern, fates, from) => {
    const { driver, left } = scripted(pattern, fates, { from });
    const { verdict, error } = await runSuite(id, driver);
    expect([verdict, left], error?.message).toEqual(['pass', []]);
  });
});

test.each([
  ['no loss', []],
  ['one loss', [lost]],
])('a refresh that leaves as late as two losses would make it fails, with %s', async (_, fates) => {
  const inner = mishearing(
    ({ status, cseq }) => status === 200 && cseq.method === 'REGISTER',
    (draft, message) =>
      draft.set(
        'Contact',
        message.contacts.map(({ uri }) => `<${uri.text}>;expires=72`),
      ),
  );
  const { failures } = await runSuite('UE-RG-B-2-AKA', scripted(/^REGISTER/, fates, { from: 29, inner }).driver);
  expect(failures.map(({ rule }) => rule)).toEqual(['registration-refreshed-at-half-time']);
});
