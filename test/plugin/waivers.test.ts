import { expect, test } from 'vitest';
import { useOf } from '../../plugin/report/results.ts';
import { resultOf } from '../../plugin/result.ts';
import { settle } from '../../plugin/settings.ts';
import { collected } from '../harness/api.ts';
import { folderWith } from '../harness/project.ts';
import { runSuite } from '../harness/suites.ts';
import { dropping, editing, mute } from '../harness/tap.ts';

const id = 'UE-SE-B-5-DIP';
const waiver = (rule, profile = id) => ({ profile, rule, reason: 'Known' });
const routeless = (...methods) =>
  editing(
    ({ method }) => methods.includes(method),
    (draft) => draft.remove('Route'),
  );

async function run(driver, ...waivers) {
  const outcome = await runSuite(id, driver, { waivers });
  const result = resultOf(collected.get(id).variant, outcome, settle({ waivers }, '.', {}));
  return { ...result, isRed: !!outcome.error, uses: waivers.map((each) => useOf(each, [result]).status) };
}

test.each([waiver('cancel-route-matches-invite'), waiver('RFC3261-9.1-5', 'UE-SE-B-5'), waiver('RFC3261-9.1-5', '*')])(
  '%j keeps the failure visible, but not red',
  async (each) => {
    expect(await run(routeless('CANCEL'), each)).toMatchObject({
      verdict: 'fail',
      isRed: false,
      isWaived: true,
      completed: true,
      waived: [{ rule: 'cancel-route-matches-invite', waiver: 'Known' }],
      uses: ['used'],
    });
  },
);

test('the spec goes on after a waived rule, so that a new failure is red', async () => {
  expect(await run(routeless('CANCEL', 'ACK'), waiver('RFC3261-9.1-5'))).toMatchObject({
    isRed: true,
    isWaived: false,
    failures: [{ rule: 'ack-route-matches-invite' }],
  });
});

test('a waiver for another profile or rule waives nothing', async () => {
  const others = [waiver('RFC3261-9.1-5', 'UE-SE-B-5-AKA'), waiver('RFC3261-9.1-5', 'UE-SE-B'), waiver('RFC3261-9.1')];
  expect(await run(routeless('CANCEL'), ...others)).toMatchObject({
    isRed: true,
    uses: ['not-run', 'not-run', 'not-run'],
  });
});

test('a missing message can be waived, and an inconclusive test cannot', async () => {
  expect(await run(dropping('ACK'), waiver('expected-message'))).toMatchObject({
    isRed: false,
    isWaived: true,
    completed: false,
  });
  expect(await run(mute(), waiver('expected-message'))).toMatchObject({ verdict: 'inconclusive', isRed: true });
});

test('a waiver that is no longer needed says so', async () => {
  expect(await run(undefined, waiver('RFC3261-9.1-5'))).toMatchObject({ verdict: 'pass', uses: ['unneeded'] });
});

const file = JSON.stringify({ version: 1, waivers: [{ ...waiver('a'), reason: 'Déjà vu' }] }, null, 2);
const load = (content) =>
  settle({ waivers: 'w.json' }, folderWith(content === undefined ? {} : { 'w.json': content }), {}).waivers;

test.each([
  ['UTF-8', file],
  ['a byte-order mark and CRLF', `\ufeff${file.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${file}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${file}`, 'utf16le').swap16()],
])('a file in %s opens whole', (_, content) => {
  expect(load(content)).toEqual([{ profile: id, rule: 'a', reason: 'Déjà vu' }]);
});

test.each([
  [undefined, /w\.json cannot be read.*ENOENT/],
  [Buffer.from(file, 'latin1'), /Save it as UTF-8/],
  ['{ "version": 2, "waivers": [] }', /`version` .* is 2, but must be 1/],
  [file.replace('Déjà vu', ' '), /`waivers.0.reason` .* why the failure is accepted/],
])('a bad file is refused with the cause (%#)', (content, cause) => {
  expect(() => load(content)).toThrow(cause);
});
