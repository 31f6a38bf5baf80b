// Rules that several profiles of this group apply beside their generic checks.
import {
  contrast,
  type Generic,
  type GenericName,
  generic,
  genericNamed,
  type Message,
  type Requirement,
  type Rule,
  requirement,
  rule,
} from 'vitest-ims';

/** One rule of a generic check, for a message that the whole check does not fit. */
export function borrowed(
  name: GenericName,
  id: string,
  changes: Partial<Pick<Rule, 'id' | 'tags' | 'level' | 'summary'>> = {},
): Rule {
  const found = genericNamed(name).rules.find((each) => each.id === id);
  if (!found) throw new TypeError(`${name} has no rule "${id}".`);
  return rule({ ...found, ...changes });
}

/** The request travels under the SAs of the last successful authentication: on their ports, and in their ESP. */
export function underEstablishedSas(id: string, tags: readonly string[], subject: string): Rule[] {
  return [
    borrowed('generic_re_REGISTER', 'register-on-protected-ports', {
      id: `${id}-ports`,
      tags,
      summary: `${subject} uses the ports of the security associations that were established last.`,
    }),
    borrowed('generic_re_REGISTER', 'register-under-esp', {
      id: `${id}-esp`,
      tags,
      summary: `${subject} travels in the ESP of the security associations that were established last.`,
    }),
  ];
}

function substance(register: Message): string {
  return ['Contact', 'Expires', 'Authorization', 'Security-Client'].flatMap((name) => register.values(name)).join();
}

export const refusedRegisterIsModified = rule({
  id: 'refused-register-is-modified',
  tags: ['RFC3261-21.4-1'],
  level: 'should',
  summary: 'A REGISTER that drew a 4xx is not sent again as it was.',
  needs: ['previousRegister'],
  judge: ({ message, previousRegister }) =>
    substance(message) !== substance(previousRegister) ||
    contrast('another Contact, Expires, Authorization or Security-Client', 'the same'),
});

export const stopsAfterTwoChallenges = requirement({
  id: 'stops-after-two-failed-challenges',
  tags: ['TS24229-5.1-273'],
  level: 'must',
  summary: 'After two attempts in a row to authenticate have failed, the UE makes no third by itself.',
});

/** What holds for the REGISTER that turns an AKA challenge down, whatever was wrong with it (TS 24.229 §5.1.1.5.3). */
const refusalRules = [
  ...underEstablishedSas(
    'refusal-keeps-sa',
    ['TS24229-5.1-250', 'TS24229-5.1-252', 'TS33203-7.3-5'],
    'The refusal of a challenge',
  ),
  borrowed('generic_re_REGISTER', 'security-client-is-new', { tags: ['TS24229-5.1-251'] }),
  borrowed('generic_Auth_REGISTER', 'retry-is-modified'),
  borrowed('generic_Auth_REGISTER', 'retry-keeps-identity'),
];

/** Those, and the rules for one kind of invalid challenge. */
export function refusalWith(rules: readonly Rule[]): Generic {
  return generic({ name: 'the refusal of a challenge', rules: [...rules, ...refusalRules] });
}

export const reportsInvalidChallenge = requirement({
  id: 'invalid-challenge-reported',
  tags: ['TS33203-6.1-26'],
  level: 'must',
  summary: 'The UE tells the network in a further REGISTER that a challenge was invalid.',
});

/** The answer to a challenge of a deregistration still removes the same binding. */
export const removalRules = [
  borrowed('generic_de_REGISTER', 'deregister-asks-zero'),
  borrowed('generic_de_REGISTER', 'contact-port'),
];

/** Under AKA, the request travels outside any SA. */
export function unprotected(stated: Requirement): Rule {
  return rule({
    ...stated,
    auth: 'aka',
    needs: ['wire'],
    judge: ({ wire, establishedSa }) =>
      // The port tells where the core has deleted the SAs already, and so sees no protection.
      (wire.protection.kind === 'none' && wire.destination.port !== establishedSa?.server.portS) ||
      contrast('the unprotected port of the P-CSCF', `its protected port ${wire.destination.port}`),
  });
}
