import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { groupOf, tagDescriptions, tagsOf } from '../../plugin/tags.ts';
import { collected } from '../harness/api.ts';
import { runVariant } from '../harness/run.ts';
import { profileIds } from '../harness/suites.ts';

/** What each profile checks, as a run on the reference UE shows it. */
const profiles = [];
beforeAll(async () => {
  for (const id of profileIds) {
    const { variant, body } = collected.get(id);
    const { definition } = variant;
    // Without ESP such a profile fails, so its rules are waived to let it reach its end.
    const lenient = (fixtures) => {
      fixtures.core.trace.isWaived = () => true;
      return body(fixtures);
    };
    const needs = definition.needs?.filter((need) => need !== 'esp');
    const { session } = await runVariant({
      variant: { ...variant, definition: { ...definition, needs } },
      body: lenient,
    });
    const { judgements } = session.trace;
    const tagsIn = (list) =>
      new Set(list.flatMap(({ passed, findings }) => [...passed, ...findings].flatMap(({ tags }) => tags)));
    const isGeneric = ({ check }) => check.startsWith('generic_');
    profiles.push({
      id,
      variant,
      generics: new Set(judgements.filter(isGeneric).map(({ check }) => check)),
      ownTags: tagsIn(judgements.filter((judgement) => !isGeneric(judgement))),
      allTags: tagsIn(judgements),
    });
  }
});

function page() {
  const code = (items) => [...items].map((item) => `\`${item}\``).join(', ');
  const row = ({ id, variant: { definition }, generics, ownTags }) =>
    `| ${[id, definition.title, (definition.references ?? []).join('; '), code(definition.needs ?? []), code([...generics].map((name) => name.slice(8))), [...ownTags].join(', ')].join(' | ')} |`;
  const names = [...new Set(profiles.map(({ variant }) => groupOf(variant.definition)))];
  return [
    '# Profiles',
    '',
    'Generated from the specs, and from a run of each on the reference UE, by `npm test -- catalogue -u`.',
    '',
    'The `UE-…` profiles follow the IPv6 Ready IMS UE test profiles, and H.15.7 follows 3GPP TS 34.229-1.',
    '[Where we depart from their texts](departures.md) has its own page. UE-SC-B-1 and UE-SC-B-2 (SigComp) are not covered.',
    '',
    'A profile checks every tag of its generic checks, which [the rules](rules.md) list, and the further tags in its row.',
    'It is not applicable to a UE that lacks its authentication or one of its needs.',
    '',
    `\`--tags-filter\` selects by these, as in \`npm start -- --tags-filter='RG && digest'\`: ${code(Object.keys(tagDescriptions))}.`,
    '`ims` marks what only 3GPP demands, and `sip` all the rest.',
    ...names.flatMap((group) => [
      '',
      `## ${group}: ${tagDescriptions[group]}`,
      '',
      '| Id | Title | References | Needs | Generic checks | Further tags |',
      '| --- | --- | --- | --- | --- | --- |',
      ...profiles.filter(({ variant }) => groupOf(variant.definition) === group).map(row),
    ]),
    '',
  ].join('\n');
}

test('docs/profiles.md is up to date', () => expect(page()).toMatchFileSnapshot('../../docs/profiles.md'));

test('the tags select by group, authentication and standard', () => {
  const count = (...tags) =>
    profiles.filter(({ variant }) => tags.every((tag) => tagsOf(variant).includes(tag))).length;
  const groups = ['RG', 'SE', 'SD', 'OP', 'TM', 'SR', 'RR'];
  expect(groups.map((group) => count(group, 'aka'))).toEqual([24, 10, 2, 2, 5, 13, 28]);
  expect(groups.map((group) => count(group, 'digest'))).toEqual([19, 8, 2, 2, 5, 13, 28]);
  expect([count('ipv6-ready'), count('3gpp'), count('sip') + count('ims')]).toEqual([161, 2, 163]);
});

const catalogue = join(process.env.IMS_CORPUS ?? '', '../catalogue.tsv');

test('each profile applies the generic checks and the tags that its source names', ({ skip }) => {
  skip(
    !process.env.IMS_CORPUS || !existsSync(catalogue),
    'IMS_CORPUS does not name a folder with catalogue.tsv beside it',
  );
  const rows = readFileSync(catalogue, 'utf8')
    .trimEnd()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
  const lacking = rows.flatMap(([id, , generics = '', tags = '']) => {
    const profile = profiles.find((each) => each.id === id);
    if (!profile) return id.startsWith('UE-SC-') ? [] : [`${id} is missing`];
    const words = (text) => text.split(' ').filter(Boolean);
    return [
      ...words(generics).filter((name) => !profile.generics.has(name)),
      ...words(tags).filter((tag) => !profile.allTags.has(tag)),
    ].map((name) => `${id} ${name}`);
  });
  // The source names these in Exception blocks, to leave them out.
  const excepted = / (RFC3261-8\.2-4[1-4]|TS24229-5\.1-187)$/;
  // docs/departures.md says why the procedure gives no occasion for these.
  const departed = /^UE-SR-B-6-... RFC3261-8\.2-2[34]$|^UE-RR-B-2-... generic_180-INVITE$/;
  expect(lacking.filter((line) => !excepted.test(line) && !departed.test(line))).toEqual([]);
});
