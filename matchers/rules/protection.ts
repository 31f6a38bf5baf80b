import type { Wire } from '../trace/packet.ts';
import { absences, type Evidence } from './evidence/evidence.ts';
import { declines, type SecurityAssociations } from './evidence/registration.ts';
import { type Rule, rule } from './rule.ts';
import { contrast, unchecked, type Verdict } from './verdict.ts';

/** Whether the message is a REGISTER that takes up the challenge that the one before it drew. */
export function answersChallenge({ message, registerResponse, credentials }: Evidence): boolean {
  return message.method === 'REGISTER' && registerResponse?.status === 401 && !declines(credentials);
}

/** TS 33.203 §7.4: the answer to a challenge goes under the new set, and all else under the last that was confirmed. */
export function dueSa(evidence: Evidence): SecurityAssociations | undefined {
  return answersChallenge(evidence) ? evidence.temporarySa : evidence.establishedSa;
}

export function isProtected({ wire, message }: Evidence): boolean {
  return wire ? wire.protection.kind !== 'none' : message.has('security-verify');
}

/** The SPI that a packet between these ports carries under this set; undefined when the set does not cover them. */
function spiFor(
  { transport, source, destination }: Wire,
  { client, server }: SecurityAssociations,
): number | undefined {
  if (source.port === client.portC && destination.port === server.portS) return server.spiS;
  // Over TCP, the connection that the P-CSCF opened carries both ways.
  const isReverse = transport !== 'udp' && source.port === client.portS && destination.port === server.portC;
  return isReverse ? server.spiC : undefined;
}

function otherSet(
  evidence: Evidence,
  due: SecurityAssociations,
  used: (sa: SecurityAssociations) => boolean,
): string | undefined {
  const { temporarySa, establishedSa, oldSa } = evidence;
  const other = [oldSa, establishedSa, temporarySa].find((sa) => sa && sa !== due && used(sa));
  return other && `It was sent under the ${other === temporarySa ? 'temporary' : 'old'} security associations.`;
}

function betweenPorts(evidence: Evidence, wire: Wire, due: SecurityAssociations): Verdict {
  if (spiFor(wire, due) !== undefined && wire.protection.kind !== 'none') return true;
  const cause = wire.protection.kind === 'none' ? 'It was sent in the clear.' : undefined;
  return contrast(
    `port ${due.client.portC} to port ${due.server.portS}`,
    `port ${wire.source.port} to port ${wire.destination.port}`,
    otherSet(evidence, due, (sa) => spiFor(wire, sa) !== undefined) ?? cause,
  );
}

function underEsp(evidence: Evidence, wire: Wire, due: SecurityAssociations): Verdict {
  const { protection } = wire;
  if (protection.kind !== 'esp') {
    return evidence.esp
      ? contrast('ESP', 'no ESP', 'It was sent in the clear.')
      : unchecked('This network carries no ESP.');
  }
  const { alg, ealg, spiS } = due.server;
  const spi = spiFor(wire, due) ?? spiS;
  if (protection.spi !== spi) {
    const cause = otherSet(evidence, due, ({ server }) => [server.spiS, server.spiC].includes(protection.spi));
    return contrast(`SPI ${spi}`, `SPI ${protection.spi}`, cause ?? 'The SPI is wrong for the destination port.');
  }
  const [usedAlg, usedEalg] = [protection.alg ?? alg, protection.ealg ?? ealg];
  if (usedAlg === alg && usedEalg === ealg) return true;
  return contrast(`${alg} with ${ealg}`, `${usedAlg} with ${usedEalg}`, 'These are not the agreed algorithms.');
}

function protectionRule(about: Pick<Rule, 'id' | 'tags' | 'level' | 'summary'>, test: typeof underEsp): Rule {
  return rule({
    ...about,
    auth: 'aka',
    feature: 'sec-agree',
    needs: ['wire'],
    judge: (evidence) => {
      const due = dueSa(evidence);
      if (due) return test(evidence, evidence.wire, due);
      return unchecked(answersChallenge(evidence) ? absences.temporarySa : absences.establishedSa);
    },
  });
}

/** The ports and ESP are two rules, because a loopback run shows the first and not the second. */
function protectionRules(subject: 'request' | 'register', level: Rule['level'], tags: readonly string[]): [Rule, Rule] {
  const who = subject === 'request' ? 'After the security agreement, a request' : 'A REGISTER after the first';
  const ports = `${who} goes from the protected client port of the UE to the protected server port of the P-CSCF.`;
  const esp = `${who} travels in ESP, with the SPI and the algorithms of the security associations that are due.`;
  return [
    protectionRule({ id: `${subject}-on-protected-ports`, tags, level, summary: ports }, betweenPorts),
    protectionRule({ id: `${subject}-under-esp`, tags, level, summary: esp }, underEsp),
  ];
}

/** Whether a packet travelled under this set. Without ESP, only its ports tell. */
function isUnder(wire: Wire, sa: SecurityAssociations): boolean {
  const spi = spiFor(wire, sa);
  return wire.protection.kind === 'esp' ? wire.protection.spi === spi : spi !== undefined;
}

/** RFC 3261 §17.1.1.1: the round trip, where the UE's own T1 is not known. */
const DEFAULT_T1 = 0.5;

export const requestLeavesOldSa = rule({
  id: 'request-leaves-old-sa',
  tags: ['TS24229-5.1-237', 'TS33203-7.4-1'],
  level: 'must',
  summary: 'From T1 after a re-authentication on, a new request does not use the old security associations.',
  auth: 'aka',
  feature: 'sec-agree',
  judge: ({ wire, time, timers, oldSa, establishedSa }) => {
    if (!oldSa || !establishedSa) return true;
    if (!wire) return unchecked(absences.wire);
    if (!isUnder(wire, oldSa) || isUnder(wire, establishedSa)) return true;
    if (time === undefined || oldSa.replacedAt === undefined) return unchecked(absences.time);
    if (time < oldSa.replacedAt + (timers?.t1 ?? DEFAULT_T1))
      return unchecked('It may have crossed the 200 that established the new security associations.');
    return contrast(
      `port ${establishedSa.client.portC}, SPI ${establishedSa.server.spiS}`,
      `port ${wire.source.port}, SPI ${spiFor(wire, oldSa)}`,
      'It was sent under the old security associations.',
    );
  },
});

export const requestProtectionRules = protectionRules('request', 'should', ['RFC3329-2.3-14']);
export const registerProtectionRules = protectionRules('register', 'must', []);
