import { builtInGenerics, ipv6ReadyGenerics } from '../../../matchers/rules/generics/index.ts';
import { unobservable } from '../../../matchers/rules/generics/unobservable.ts';
import { tagsOf } from '../../../matchers/rules/rule.ts';
import { messageIsSip } from '../../../matchers/rules/syntax.ts';

const generics = Object.values(builtInGenerics);
const joined = (items) => [...new Set(items)].join(', ');

function row(id) {
  const users = generics.filter(({ rules }) => rules.some((each) => each.id === id));
  const uses = users.map(({ rules }) => rules.find((each) => each.id === id));
  const scope = ['standard', 'auth', 'feature'].map(
    (key) => uses.every((use) => use[key] === uses[0][key]) && uses[0][key],
  );
  const names = users.length === generics.length ? 'all' : joined(users.map(({ name }) => `\`${name.slice(8)}\``));
  const tags = joined(uses.flatMap((use) => tagsOf(use)));
  const level = joined([uses[0].level.toUpperCase(), ...scope.filter(Boolean)]);
  return `- \`${id}\` (${level}): ${uses[0].summary}\n  ${tags && `Tags: ${tags}. `}In: ${names}.`;
}

export function rulesPage() {
  const ours = Object.keys(builtInGenerics).filter((name) => !(name in ipv6ReadyGenerics));
  return `# Rules

Generated from \`matchers/rules\` by \`npm test -- test/matchers/rules -u\`.

The names and numbered tags of 20 generic checks come from the IPv6 Ready IMS UE profiles. These are ours:
${joined(ours.map((name) => `\`${name}\``))}. The list leaves out \`generic_\`.
A tag such as RFC3261-25.1 names a clause that the profiles do not number.

A rule that lacks its evidence is unchecked. Input that cannot be parsed breaks \`${messageIsSip.id}\` alone.
The limits are 1 MiB a message, 1,000 header rows and 64 levels of XML or multipart. XML entities are refused.

Beside each level stand the standard, the authentication and the feature that the rule is limited to, if any.

${[...new Set(generics.flatMap(({ rules }) => rules.map(({ id }) => id)))].sort().map(row).join('\n')}

## Requirements that the wire cannot show

${Object.entries(unobservable)
  .map(([tag, reason]) => `- ${tag}: ${reason}`)
  .join('\n')}
`;
}
