import type { Address } from '../sip/fields.ts';
import { headerFaults, startLineFault } from '../sip/grammar/faults.ts';
import { singleHeaders } from '../sip/grammar/headers.ts';
import type { SyntaxFault } from '../sip/head.ts';
import type { Message } from '../sip/message.ts';
import { isSipUri } from '../sip/uri.ts';
import type { Requirement } from '../trace/finding.ts';
import type { Evidence } from './evidence/evidence.ts';
import { type Rule, rule } from './rule.ts';
import { contrast, type Verdict } from './verdict.ts';

const MOST_FAULTS = 4;

export function faultless(faults: readonly SyntaxFault[]): Verdict {
  if (faults.length === 0) return true;
  return {
    detail: faults.map(({ message, line, column }) => `${message} (line ${line}, column ${column}).`).join(' '),
  };
}

export function faultsOfKind(message: Message, wanted: SyntaxFault['kind']): SyntaxFault[] {
  return message.faults.filter(({ kind }) => kind === wanted);
}

function inRequests({ message }: Evidence): boolean {
  return message.isRequest;
}

/** Broken by input that cannot be parsed, which no rule can then be held against. */
export const messageIsSip: Requirement = {
  id: 'message-is-sip',
  tags: ['RFC3261-7'],
  level: 'must',
  summary: 'A message is a SIP request or response, within the limits of the tester.',
};

const linesEndInCrlf = rule({
  id: 'lines-end-in-crlf',
  tags: ['RFC3261-7-1'],
  level: 'must',
  summary: 'Every line up to the body ends in CRLF.',
  judge: ({ message }) => faultless(faultsOfKind(message, 'line-end')),
});

const emptyLinePresent = rule({
  id: 'empty-line-present',
  tags: ['RFC3261-7-2'],
  level: 'must',
  summary: 'An empty line follows the headers, with or without a body.',
  judge: ({ message }) => faultless(faultsOfKind(message, 'empty-line')),
});

const versionIsSip2 = rule({
  id: 'version-is-2-0',
  tags: ['RFC3261-7.1-3'],
  level: 'must',
  summary: 'The start line names version SIP/2.0.',
  judge: ({ message }) => message.version.toUpperCase() === 'SIP/2.0' || contrast('SIP/2.0', message.version),
});

const versionInUpperCase = rule({
  id: 'version-in-upper-case',
  tags: ['RFC3261-7.1-4'],
  level: 'must',
  summary: 'The version is written in upper case.',
  judge: ({ message: { version } }) => version === version.toUpperCase() || contrast(version.toUpperCase(), version),
});

function hasSpaces({ uri }: Message): boolean {
  return /[ \p{Cc}]/u.test(uri?.text ?? '');
}

function isEnclosed({ uri }: Message): boolean {
  return uri?.text.startsWith('<') ?? false;
}

const requestUriWithoutSpaces = rule({
  id: 'request-uri-without-spaces',
  tags: ['RFC3261-7.1-1'],
  level: 'must',
  summary: 'The Request-URI holds no unescaped space or control character.',
  when: inRequests,
  judge: ({ message }) => !hasSpaces(message) || { received: message.uri?.text ?? '' },
});

const requestUriNotEnclosed = rule({
  id: 'request-uri-not-enclosed',
  tags: ['RFC3261-7.1-2'],
  level: 'must',
  summary: 'The Request-URI stands without angle brackets.',
  when: inRequests,
  judge: ({ message }) => !isEnclosed(message) || { received: message.uri?.text ?? '' },
});

const requestUriWithoutHeaders = rule({
  id: 'request-uri-without-headers',
  tags: ['RFC3261-19.1.1'],
  level: 'must',
  summary: 'A SIP URI in the request line has no headers and no method parameter.',
  when: inRequests,
  judge: ({ message: { uri } }) =>
    !uri || !isSipUri(uri) || (uri.headers.size === 0 && !uri.params.has('method')) || { received: uri.text },
});

const startLineGrammar = rule({
  id: 'start-line-grammar',
  tags: ['RFC3261-25.1'],
  level: 'must',
  summary: 'The start line follows the grammar of SIP.',
  // Those two faults have rules of their own, which an exception has to be able to waive.
  when: ({ message }) => !hasSpaces(message) && !isEnclosed(message),
  judge: ({ message }) => {
    const fault = startLineFault(message);
    return !fault || faultless([fault]);
  },
});

const headerGrammar = rule({
  id: 'header-grammar',
  tags: ['RFC3261-25.1'],
  level: 'must',
  summary: 'Each header follows its grammar, and its numbers are in range.',
  judge: ({ message }) => faultless(headerFaults(message, MOST_FAULTS)),
});

const singleHeadersOnce = rule({
  id: 'single-headers-once',
  tags: ['RFC3261-7.3.1'],
  level: 'must',
  summary: 'A header that is not a list appears once at most.',
  judge: ({ message }) => {
    const seen: string[] = [];
    for (const { key, name, line } of message.rows) {
      if (!singleHeaders.has(key)) continue;
      if (seen.includes(key)) return { detail: `${name} appears again on line ${line}.` };
      seen.push(key);
    }
    return true;
  },
});

/** Outside brackets a semicolon ends the URI, so it shows only when what follows can belong to nothing but a URI. */
function needsBrackets({ angled, uri, params }: Address): boolean {
  if (angled) return false;
  const strays = [...params].some(([name, value]) => !value.startsWith('"') && `${name}${value}`.includes('@'));
  return /[,?]/.test(uri.text) || strays || ['transport', 'user', 'maddr'].some((name) => params.has(name));
}

function bracketsWhenNeeded(header: string, tag: string): Rule {
  return rule({
    id: `${header.toLowerCase()}-brackets-when-needed`,
    tags: [tag],
    level: 'must',
    summary: `A URI in ${header} that holds a comma, a semicolon or a question mark stands in angle brackets.`,
    when: ({ message }) => message.has(header),
    judge: ({ message }) => {
      const addresses = message.addresses(header);
      // In a list, the comma has cut such a URI in two, and the second half has no scheme.
      const cut = addresses.some((each, i) => i > 0 && !each.angled && each.uri.scheme === '');
      return (!cut && !addresses.some(needsBrackets)) || contrast('a URI in angle brackets', addresses);
    },
  });
}

export const cseqMethodMatches = rule({
  id: 'cseq-method-matches',
  tags: ['RFC3261-8.1-14'],
  level: 'must',
  summary: 'The method in CSeq is the method of the request.',
  when: ({ message }) => message.isRequest && message.has('cseq'),
  judge: ({ message: { cseq, method } }) => cseq?.method === method || contrast(method, cseq?.method),
});

const cseqFits32Bits = rule({
  id: 'cseq-fits-32-bits',
  tags: ['RFC3261-8.1-15', 'RFC3261-20.16-1'],
  level: 'must',
  summary: 'The number in CSeq is an unsigned integer of 32 bits.',
  when: ({ message }) => message.has('cseq'),
  judge: ({ message }) => (message.cseq?.number ?? 2 ** 32) < 2 ** 32 || { received: message.header('cseq') ?? '' },
});

/** The rules that pasted text breaks, for a hint at the `sip` tag. */
export const pasteProne: ReadonlySet<string> = new Set(
  [messageIsSip, linesEndInCrlf, emptyLinePresent, startLineGrammar, headerGrammar].map(({ id }) => id),
);

export const syntaxRules = [
  linesEndInCrlf,
  emptyLinePresent,
  versionIsSip2,
  versionInUpperCase,
  requestUriWithoutSpaces,
  requestUriNotEnclosed,
  requestUriWithoutHeaders,
  startLineGrammar,
  headerGrammar,
  singleHeadersOnce,
  bracketsWhenNeeded('From', 'RFC3261-20.20-2'),
  bracketsWhenNeeded('To', 'RFC3261-20'),
  bracketsWhenNeeded('Contact', 'RFC3261-20.10-1'),
  cseqMethodMatches,
  cseqFits32Bits,
];
