import { offered, parameterRule } from './credentials.ts';
import type { Evidence } from './evidence/evidence.ts';
import type { Rule } from './rule.ts';
import { contrast } from './verdict.ts';

function qopOptions(evidence: Evidence): string[] {
  return (offered(evidence, 'qop')?.toLowerCase().split(',') ?? []).map((option) => option.trim());
}

const digest = { auth: 'digest', when: ({ credentials }: Evidence): boolean => !!credentials } as const;

function qopWhenOffered(id: string, tag: string, level: Rule['level']): Rule {
  return parameterRule(
    'qop',
    {
      ...digest,
      id,
      tags: [tag],
      level,
      summary: 'Credentials have qop when the challenge offered it.',
      needs: ['challenge'],
    },
    (qop, evidence) => qop !== undefined || qopOptions(evidence).length === 0 || contrast(qopOptions(evidence), qop),
  );
}

function onlyWithQop(name: string, withTag: string, withoutTag: string): Rule[] {
  const needed = { id: `credentials-${name}-with-qop`, tags: [withTag], summary: `Credentials with qop have ${name}.` };
  const barred = {
    id: `credentials-no-${name}-without-qop`,
    tags: [withoutTag],
    summary: `Credentials have no ${name} when the challenge offered no qop.`,
  };
  return [
    parameterRule(name, { ...digest, ...needed }, (value, { credentials }) => {
      const isValid = name === 'nc' ? /^[\da-f]{8}$/i.test(value ?? '') : !!value;
      return (
        !credentials.params.has('qop') || isValid || contrast(name === 'nc' ? 'eight hexadecimal digits' : name, value)
      );
    }),
    parameterRule(
      name,
      { ...digest, ...barred, needs: ['challenge'] },
      (value, evidence) => value === undefined || qopOptions(evidence).length > 0 || contrast(undefined, value),
    ),
  ];
}

export const digestFormRules = [
  parameterRule(
    'uri',
    { ...digest, id: 'credentials-uri-quoted', tags: ['RFC3261-22.4-20'], summary: 'The digest URI stands in quotes.' },
    (uri, { credentials }) => credentials.quoted.has('uri') || contrast('a quoted URI', uri),
  ),
  // RFC 2617 advises what RFC 3261 demands, and an exception may waive either.
  qopWhenOffered('credentials-qop-present', 'RFC3261-22.4-23', 'must'),
  qopWhenOffered('credentials-qop-advised', 'RFC2617-3-5', 'should'),
  parameterRule(
    'qop',
    {
      ...digest,
      id: 'credentials-qop-offered',
      tags: ['RFC2617-3-4'],
      summary: 'The qop is one that the challenge offered.',
      needs: ['challenge'],
    },
    (qop, evidence) =>
      qop === undefined || qopOptions(evidence).includes(qop.toLowerCase()) || contrast(qopOptions(evidence), qop),
  ),
  ...onlyWithQop('cnonce', 'RFC2617-3-6', 'RFC2617-3-7'),
  ...onlyWithQop('nc', 'RFC2617-3-8', 'RFC2617-3-9'),
];
