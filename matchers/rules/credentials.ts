import { akaPassword, openChallenge } from '../auth/aka.ts';
import { expectedResponse, verifyDigest } from '../auth/digest.ts';
import { sameToken } from '../sip/compare.ts';
import type { AuthField } from '../sip/fields.ts';
import { sameHost } from '../sip/host.ts';
import { splitOutsideQuotes } from '../sip/tokens.ts';
import { absences, type Evidence, type Need } from './evidence/evidence.ts';
import { isAka } from './evidence/registration.ts';
import { answersChallenge } from './protection.ts';
import { isHomeUri } from './register.ts';
import { present } from './request.ts';
import { type Given, type Rule, type RuleDefinition, rule } from './rule.ts';
import { contrast, firstBroken, unchecked, type Verdict } from './verdict.ts';

type About<Needed extends Need> = Omit<RuleDefinition<Needed>, 'judge' | 'level'> & Partial<Pick<Rule, 'level'>>;

/** A rule about one parameter of Authorization. A message without that header breaks it. */
export function parameterRule<const Needed extends Need = never>(
  name: string,
  about: About<Needed>,
  judge: (value: string | undefined, evidence: Given<Needed | 'credentials'>) => Verdict,
): Rule {
  return rule({
    level: 'must',
    ...about,
    needs: [],
    judge: (evidence) => {
      if (!evidence.credentials) return contrast(`Authorization with ${name}`, undefined);
      const missing = about.needs?.find((need) => evidence[need] === undefined);
      if (missing) return unchecked(absences[missing]);
      return judge(evidence.credentials.params.get(name), evidence as Given<Needed | 'credentials'>);
    },
  });
}

/** The row of the last challenge that the credentials answer: a network may offer several algorithms. */
export function offered({ challenge, credentials }: Evidence, name: string): string | undefined {
  const algorithm = (field: AuthField | undefined): string => field?.params.get('algorithm') ?? 'MD5';
  const chosen = challenge?.fields.find((field) => sameToken(algorithm(field), algorithm(credentials)));
  return (chosen ?? challenge?.fields[0])?.params.get(name);
}

function equals(expected: string | undefined, received: string | undefined): Verdict {
  return expected === received || contrast(expected, received);
}

export const credentialsOnOwnRows = rule({
  id: 'credentials-on-own-rows',
  tags: ['RFC3261-7.3-3'],
  level: 'must',
  summary: 'Two sets of credentials never share a header row.',
  judge: ({ message }) => {
    const rows = [...message.values('authorization'), ...message.values('proxy-authorization')];
    const startsAnother = (item: string, i: number): boolean => i > 0 && /^[\w-]+[ \t]+[^= \t]/.test(item);
    const shared = rows.find((row) => splitOutsideQuotes(row, ',').some(startsAnother));
    return !shared || { received: shared };
  },
});

export const credentialsPresent = present(['Authorization'], {
  id: 'credentials-present',
  tags: ['RFC3261-22.2'],
  authTags: { aka: ['TS24229-5.1-226'], digest: ['TS24229-5.1-256'] },
  level: 'must',
  summary: 'The answer to a challenge has Authorization.',
});

export const usernameIsPrivateId = parameterRule(
  'username',
  {
    id: 'credentials-username',
    summary: 'The username is the private user identity.',
    standard: 'ims',
    needs: ['privateId'],
  },
  (username, { privateId }) => equals(privateId, username),
);

export const realmIsHomeDomain = parameterRule(
  'realm',
  { id: 'credentials-realm-is-home', summary: 'The realm is the home domain.', standard: 'ims', needs: ['domain'] },
  (realm, { domain }) => sameHost(domain, realm ?? '') || contrast(domain, realm),
);

export const uriIsHomeDomain = parameterRule(
  'uri',
  {
    id: 'credentials-uri-is-home',
    summary: 'The digest URI is the SIP URI of the home domain.',
    standard: 'ims',
    needs: ['domain'],
  },
  (uri, { domain }) => isHomeUri(uri, domain),
);

function empty(name: string): Rule {
  return parameterRule(
    name,
    {
      id: `credentials-${name}-empty`,
      summary: `Until it is challenged, a REGISTER has an empty ${name}.`,
      standard: 'ims',
    },
    (value) => equals('', value),
  );
}

export const nonceEmpty = empty('nonce');
export const responseEmpty = empty('response');

export const realmAsChallenged = parameterRule(
  'realm',
  { id: 'credentials-realm-as-challenged', summary: 'The realm is that of the last challenge.', needs: ['challenge'] },
  (realm, evidence) => equals(offered(evidence, 'realm'), realm),
);

export const nonceAsChallenged = parameterRule(
  'nonce',
  {
    id: 'credentials-nonce-as-challenged',
    summary: 'The nonce is the last that the network gave.',
    needs: ['challenge'],
  },
  (nonce, evidence) => {
    // RFC 2617 §3.2.3: the 2xx that followed the challenge may have named the next nonce.
    const isNext = evidence.registerResponse?.status !== 401 && !!nonce && nonce === evidence.nonces?.at(-1);
    return isNext || equals(offered(evidence, 'nonce'), nonce);
  },
);

export const algorithmAsChallenged = parameterRule(
  'algorithm',
  {
    id: 'credentials-algorithm-as-challenged',
    tags: ['RFC2617-3.2.2'],
    authTags: { aka: ['TS24229-5.1-231'] },
    summary: 'The algorithm is that of the challenge.',
    needs: ['challenge'],
  },
  (algorithm, evidence) => {
    const due = offered(evidence, 'algorithm') ?? 'MD5';
    return sameToken(due, algorithm ?? 'MD5') || contrast(due, algorithm);
  },
);

function verifies(field: AuthField, method: string, evidence: Evidence): Verdict {
  const { message, password, akaSecret } = evidence;
  const response = field.params.get('response');
  if (!response) return contrast('a digest', response);
  const usesAka = isAka(field) || (evidence.auth === 'aka' && method === 'REGISTER');
  if (usesAka ? !akaSecret : password === undefined) return unchecked(absences[usesAka ? 'akaSecret' : 'password']);
  const keys = usesAka && akaSecret ? openChallenge(akaSecret, field.params.get('nonce') ?? '') : undefined;
  const secret = usesAka ? keys && akaPassword(keys, field.params.get('algorithm')) : password;
  if (secret === undefined) return { detail: 'The nonce is too short to hold RAND and AUTN.' };
  return (
    verifyDigest(field, method, secret, message.body) ||
    contrast(expectedResponse(field, method, secret, message.body), response)
  );
}

export const responseVerifies = parameterRule(
  'response',
  {
    id: 'credentials-response-verifies',
    tags: ['RFC2617-3.2.2.1'],
    authTags: { aka: ['TS24229-5.1-229'], digest: ['TS24229-5.1-257'] },
    summary: 'The response is the digest over the password, which under AKA is RES.',
  },
  (_, evidence) => verifies(evidence.credentials, 'REGISTER', evidence),
);

export const responseAsLastCalculated = parameterRule(
  'response',
  {
    id: 'credentials-response-as-last',
    summary: 'The response is the last that the UE calculated, or is calculated anew from the same RES.',
    standard: 'ims',
    auth: 'aka',
  },
  (response, evidence) => {
    const last = evidence.registration?.request.authFields('authorization')[0]?.params;
    if (!answersChallenge(evidence) && response && last) {
      if (response === last.get('response')) return true;
      const isRepeat = ['nonce', 'nc', 'cnonce', 'uri'].every(
        (name) => last.get(name) === evidence.credentials.params.get(name),
      );
      if (isRepeat) return contrast(last.get('response'), response);
    }
    return verifies(evidence.credentials, 'REGISTER', evidence);
  },
);

function proxyVerdict(field: AuthField, evidence: Evidence): Verdict {
  const { message, nonces, privateId, standard, registration } = evidence;
  const [username, nonce] = [field.params.get('username'), field.params.get('nonce') ?? ''];
  const own = verifies(field, message.method ?? '', evidence);
  // RFC 3261 §22.1: an ACK repeats the credentials of its INVITE.
  const isCopied = own !== true && (message.method === 'ACK' || message.method === 'CANCEL');
  return firstBroken(
    standard === 'sip' ||
      !privateId ||
      privateId === username ||
      contrast(privateId, username, 'The username is wrong.'),
    !registration ||
      !nonces ||
      nonces.includes(nonce) ||
      contrast(nonces.at(-1), nonce, 'The network never gave this nonce.'),
    isCopied ? verifies(field, 'INVITE', evidence) : own,
  );
}

export const proxyCredentialsVerify = rule({
  id: 'proxy-credentials-verify',
  tags: ['RFC3261-22.3'],
  level: 'must',
  summary: 'Proxy-Authorization, which is optional, holds a digest that verifies, over a nonce that the network gave.',
  when: ({ message }) => message.has('proxy-authorization'),
  judge: (evidence) =>
    firstBroken(evidence.message.authFields('proxy-authorization').map((field) => proxyVerdict(field, evidence))),
});
