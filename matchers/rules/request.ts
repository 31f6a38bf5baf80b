import { sameUri } from '../sip/uri.ts';
import { type Rule, rule } from './rule.ts';
import { contrast } from './verdict.ts';

/** A rule that some headers are there, whatever they hold. */
export function present(names: readonly string[], about: Omit<Parameters<typeof rule>[0], 'judge' | 'needs'>): Rule {
  return rule({
    ...about,
    judge: ({ message }) => {
      const missing = names.filter((name) => !message.has(name));
      return missing.length === 0 || { detail: `It lacks ${missing.join(', ')}.` };
    },
  });
}

const mandatoryHeaders = present(['To', 'From', 'CSeq', 'Call-ID', 'Max-Forwards', 'Via'], {
  id: 'request-mandatory-headers',
  tags: ['RFC3261-8.1-1'],
  level: 'must',
  summary: 'A request has To, From, CSeq, Call-ID, Max-Forwards and Via.',
});

const maxForwardsPresent = present(['Max-Forwards'], {
  id: 'max-forwards-present',
  tags: ['RFC3261-8.1-17'],
  level: 'must',
  summary: 'A request has Max-Forwards.',
});

const maxForwardsIs70 = rule({
  id: 'max-forwards-is-70',
  tags: ['RFC3261-8.1-18'],
  level: 'should',
  summary: 'Max-Forwards starts at 70.',
  when: ({ message }) => message.has('max-forwards'),
  judge: ({ message }) => message.integer('max-forwards') === 70 || contrast(70, message.header('max-forwards')),
});

const cseqBelow2To31 = rule({
  id: 'cseq-below-2-31',
  tags: ['RFC3261-8.1-16'],
  level: 'must',
  summary: 'The number in CSeq is less than 2³¹.',
  judge: ({ message: { cseq } }) => !cseq || cseq.number < 2 ** 31 || { received: String(cseq.number) },
});

export const noCalledPartyId = rule({
  id: 'no-called-party-id',
  tags: ['RFC3455-4.2-1'],
  level: 'must',
  summary: 'A UE never sends P-Called-Party-ID.',
  standard: 'ims',
  judge: ({ message }) => !message.has('p-called-party-id') || contrast(undefined, message.header('p-called-party-id')),
});

export const requestRules = [mandatoryHeaders, maxForwardsPresent, maxForwardsIs70, cseqBelow2To31, noCalledPartyId];

export const fromHasTag = rule({
  id: 'from-has-tag',
  tags: ['RFC3261-8.1-9'],
  level: 'must',
  summary: 'From has a tag.',
  judge: ({ message: { from } }) => !!from?.tag || contrast('a tag', from),
});

export const toHasNoTag = rule({
  id: 'to-has-no-tag',
  tags: ['RFC3261-8.1-7'],
  level: 'must',
  summary: 'Outside a dialog, To has no tag.',
  judge: ({ message: { to } }) => to?.tag === undefined || contrast('no tag', to),
});

export const requestUriMatchesTo = rule({
  id: 'request-uri-matches-to',
  tags: ['RFC3261-8.1-2'],
  level: 'should',
  summary: 'The first Request-URI is the URI in To.',
  judge: ({ message: { uri, to } }) => !uri || !to || sameUri(uri, to.uri) || contrast(to.uri, uri),
});
