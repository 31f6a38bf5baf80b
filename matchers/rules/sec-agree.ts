import { ipsecMechanisms, readIpsecMechanism } from '../auth/sec-agree.ts';
import { sameList, sameParameterised } from '../sip/compare.ts';
import type { Message } from '../sip/message.ts';
import { absences } from './evidence/evidence.ts';
import { answersChallenge, dueSa } from './protection.ts';
import { present } from './request.ts';
import { rule } from './rule.ts';
import { contrast, unchecked } from './verdict.ts';

const secAgree = { level: 'must', auth: 'aka', feature: 'sec-agree' } as const;

function requiring(message: Message): string[] {
  return ['Require', 'Proxy-Require'].filter((name) => message.lists(name, 'sec-agree'));
}

export const secAgreeRequired = rule({
  ...secAgree,
  id: 'sec-agree-required',
  summary: 'Require and Proxy-Require both list sec-agree.',
  judge: ({ message }) => requiring(message).length === 2 || contrast('Require, Proxy-Require', requiring(message)),
});

export const noSecAgree = rule({
  id: 'no-sec-agree-with-digest',
  level: 'must',
  summary:
    'With digest and no TLS, a request has no Security-Client, no Security-Verify, and does not require sec-agree.',
  standard: 'ims',
  auth: 'digest',
  when: ({ wire }) => wire?.transport !== 'tls' && wire?.transport !== 'wss',
  judge: ({ message }) => {
    const found = [
      ...['Security-Client', 'Security-Verify'].filter((name) => message.has(name)),
      ...requiring(message),
    ];
    return found.length === 0 || contrast(undefined, found);
  },
});

export const securityClientPresent = present(['Security-Client'], {
  ...secAgree,
  id: 'security-client-present',
  tags: ['RFC3329-2.3-2'],
  summary: 'A REGISTER has Security-Client.',
});

const modes = new Map([
  ['prot', ['esp', 'ah']],
  ['mod', ['trans', 'tun', 'udp-enc-tun']],
]);

export const securityClientOffersIpsec = rule({
  ...secAgree,
  id: 'security-client-offers-ipsec',
  tags: ['TS33203-7.2-1'],
  summary: 'Security-Client offers ipsec-3gpp, each time with an algorithm, two SPIs and two ports.',
  standard: 'ims',
  judge: ({ message }) => {
    const offers = message.parameterised('security-client').filter(({ value }) => value === 'ipsec-3gpp');
    if (offers.length === 0) return contrast('ipsec-3gpp', message.values('security-client'));
    const faulty = offers.find(
      (offer) =>
        !readIpsecMechanism(offer) ||
        [...modes].some(([name, valid]) => !valid.includes(offer.params.get(name)?.toLowerCase() ?? valid[0] ?? '')),
    );
    return !faulty || contrast('alg, spi-c, spi-s, port-c and port-s, with a valid prot and mod if any', faulty);
  },
});

export const securityClientIsNew = rule({
  ...secAgree,
  id: 'security-client-is-new',
  summary: 'Security-Client offers new SPIs and a new client port, for the next set of security associations.',
  standard: 'ims',
  when: (evidence) => !answersChallenge(evidence),
  needs: ['establishedSa'],
  judge: ({ message, establishedSa: { client } }) => {
    const inUse = [client.spiC, client.spiS];
    const offers = ipsecMechanisms(message, 'Security-Client');
    const stale = offers.some(
      ({ spiC, spiS, portC }) => inUse.includes(spiC) || inUse.includes(spiS) || portC === client.portC,
    );
    if (offers.length > 0 && !stale) return true;
    return contrast(
      `SPIs other than ${inUse.join(' and ')}, and a port-c other than ${client.portC}`,
      message.values('security-client'),
    );
  },
});

export const securityClientRepeated = rule({
  ...secAgree,
  id: 'security-client-repeated',
  tags: ['TS24229-5.1-233', 'TS33203-7.2-9'],
  summary: 'The answer to a challenge repeats the Security-Client of the REGISTER that was challenged.',
  standard: 'ims',
  needs: ['challenge'],
  judge: ({ message, challenge }) => {
    const [due, sent] = [challenge.request.parameterised('security-client'), message.parameterised('security-client')];
    return sameList(due, sent, sameParameterised) || contrast(due, sent);
  },
});

export const securityVerifyMirrors = rule({
  ...secAgree,
  id: 'security-verify-mirrors-server',
  tags: ['RFC3329-2.3-15'],
  summary: 'Security-Verify repeats the Security-Server of the security agreement in force.',
  judge: (evidence) => {
    const { message } = evidence;
    const offered = answersChallenge(evidence)
      ? evidence.challenge?.response.parameterised('security-server')
      : undefined;
    const due = offered ?? dueSa(evidence)?.securityServer;
    if (due) {
      const sent = message.parameterised('security-verify');
      return sameList(due, sent, sameParameterised) || contrast(due, sent);
    }
    // A UE that declines its very first challenge has agreed on nothing yet.
    const isAgreed = evidence.registerResponse?.status !== 401;
    const isMissing = message.values('security-verify').length === 0;
    return isMissing && isAgreed ? contrast('Security-Verify', undefined) : unchecked(absences.establishedSa);
  },
});
