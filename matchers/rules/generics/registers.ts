import { contactNamesUe, contactPort, viaNamesUe, viaPort } from '../addresses.ts';
import * as credentials from '../credentials.ts';
import { isRequest } from '../kind.ts';
import { answersChallenge, registerProtectionRules, requestProtectionRules } from '../protection.ts';
import { digestFormRules } from '../qop.ts';
import * as register from '../register.ts';
import { fromHasTag, requestRules, toHasNoTag } from '../request.ts';
import { citing, type Generic, type Rule, rule } from '../rule.ts';
import * as secAgree from '../sec-agree.ts';
import { ownViaRules, viaRules } from '../via.ts';
import { forKind } from './message.ts';

/** The tags of TS 24.229 §5.1, by their last number. */
function ts(...numbers: number[]): string[] {
  return numbers.map((number) => `TS24229-5.1-${number}`);
}

function byAuth(base: Rule, aka: number[], digest: number[], both: number[] = []): Rule {
  return citing(base, ts(...both), { aka: ts(...aka), digest: ts(...digest) });
}

function underAka(base: Rule, number: number): Rule {
  return rule({ ...citing(base, ts(number)), standard: 'ims', auth: 'aka' });
}

function underDigest(base: Rule, number: number): Rule {
  return rule({ ...citing(base, ts(number)), auth: 'digest' });
}

/** A refresh or a removal may be challenged in its turn, and the answer is then neither empty nor new. */
function untilChallenged(base: Rule): Rule {
  return rule({ ...base, when: (evidence) => !answersChallenge(evidence) });
}

function forRegister(name: string, rules: readonly Rule[]): Generic {
  return forKind(name, isRequest('REGISTER'), [
    ...requestRules,
    ...viaRules,
    ...ownViaRules,
    fromHasTag,
    toHasNoTag,
    ...register.registerFormRules,
    credentials.credentialsOnOwnRows,
    secAgree.securityClientPresent,
    ...rules,
  ]);
}

const binding = [register.registerBinds, register.registerHonoursMinExpires];

const afterTheFirst = [
  register.registerKeepsCallId,
  register.registerCseqIncrements,
  citing(secAgree.secAgreeRequired, ['RFC3329-2.3-4', 'RFC3329-2.3-16']),
  citing(secAgree.noSecAgree, ts(259)),
  ...requestProtectionRules,
];

export const initialRegister = forRegister('generic_REGISTER', [
  byAuth(register.registerUriIsHome, [], [100], [41]),
  byAuth(register.registerFromIsPublicId, [], [100], [31]),
  byAuth(register.registerToIsPublicId, [], [100], [32]),
  citing(register.registerAsks600000, ts(40)),
  ...binding,
  citing(register.supportedListsPath, ts(42)),
  register.noAccessInfoInClear,
  citing(contactNamesUe, ts(33)),
  byAuth(contactPort, [74], [98]),
  citing(viaNamesUe, ts(37)),
  byAuth(viaPort, [75], [99]),
  byAuth(credentials.usernameIsPrivateId, [69], [93, 100]),
  byAuth(credentials.realmIsHomeDomain, [70], [94]),
  byAuth(credentials.uriIsHomeDomain, [71], [95]),
  byAuth(credentials.nonceEmpty, [72], [96]),
  byAuth(credentials.responseEmpty, [73], [97]),
  citing(secAgree.secAgreeRequired, ['RFC3329-2.3-4']),
  citing(secAgree.securityClientOffersIpsec, ts(76)),
  citing(secAgree.noSecAgree, ts(9)),
]);

const [onProtectedPorts, underEsp] = registerProtectionRules;
const temporarySet = [...ts(221, 223, 225), 'TS33203-7.4-18', 'RFC3329-5-1'];

export const authRegister = forRegister('generic_Auth_REGISTER', [
  ...register.retryRules,
  ...afterTheFirst,
  credentials.credentialsPresent,
  byAuth(credentials.usernameIsPrivateId, [228], [257]),
  byAuth(credentials.uriIsHomeDomain, [230], [257]),
  byAuth(citing(credentials.realmAsChallenged, ['RFC2617-3.2.2']), [227], [257]),
  byAuth(citing(credentials.nonceAsChallenged, ['RFC2617-3.2.2']), [232], [257]),
  credentials.algorithmAsChallenged,
  credentials.responseVerifies,
  ...digestFormRules,
  secAgree.securityClientRepeated,
  citing(secAgree.securityVerifyMirrors, [...ts(234), 'TS33203-7.2-9']),
  citing(onProtectedPorts, temporarySet),
  citing(underEsp, [...ts(222), ...temporarySet]),
]);

/** TS 24.229 states the credentials of a refresh and of a removal alike, each as five requirements in a row. */
function repeatedCredentials(aka: number, digest: number): Rule[] {
  return [
    byAuth(credentials.usernameIsPrivateId, [aka], [digest]),
    underAka(credentials.realmAsChallenged, aka + 1),
    untilChallenged(underDigest(credentials.realmIsHomeDomain, digest + 1)),
    byAuth(credentials.uriIsHomeDomain, [aka + 2], [digest + 2]),
    underAka(credentials.nonceAsChallenged, aka + 3),
    untilChallenged(underDigest(credentials.nonceEmpty, digest + 3)),
    underAka(credentials.responseAsLastCalculated, aka + 4),
    untilChallenged(underDigest(credentials.responseEmpty, digest + 4)),
  ];
}

export const reRegister = forRegister('generic_re_REGISTER', [
  ...afterTheFirst,
  citing(register.registerKeepsCallId, ['RFC3261-10.2-15']),
  register.refreshToSameAddress,
  citing(register.registerUriIsHome, ts(162)),
  citing(register.registerFromIsPublicId, ts(155)),
  citing(register.registerToIsPublicId, ts(156)),
  citing(register.registerAsks600000, ts(161)),
  ...binding,
  citing(register.supportedListsPath, ts(163)),
  citing(contactNamesUe, ts(157)),
  byAuth(contactPort, [188], [198]),
  citing(viaNamesUe, ts(160)),
  byAuth(viaPort, [189], [199]),
  ...repeatedCredentials(183, 193),
  secAgree.securityClientOffersIpsec,
  citing(secAgree.securityClientIsNew, ts(190)),
  citing(secAgree.securityVerifyMirrors, ts(191)),
  ...requestProtectionRules.map((each) => citing(each, ['TS33203-7.3-8'])),
  ...registerProtectionRules.map((each) =>
    rule({ ...citing(each, [...ts(153), 'TS33203-7.4-3', 'TS33203-7.4-12', 'TS33203-7.4-14']), standard: 'ims' }),
  ),
]);

export const deRegister = forRegister('generic_de_REGISTER', [
  ...afterTheFirst,
  citing(register.registerUriIsHome, ts(302)),
  citing(register.registerFromIsPublicId, ts(296)),
  citing(register.registerToIsPublicId, ts(297)),
  register.deregisterAsksZero,
  citing(contactNamesUe, ts(298)),
  byAuth(contactPort, [318], [328]),
  citing(viaNamesUe, ts(300)),
  byAuth(viaPort, [319], [329]),
  ...repeatedCredentials(313, 323),
  secAgree.securityClientOffersIpsec,
  citing(secAgree.securityClientIsNew, ts(320)),
  citing(secAgree.securityVerifyMirrors, ts(322)),
  ...registerProtectionRules.map((each) => underAka(each, 290)),
]);
