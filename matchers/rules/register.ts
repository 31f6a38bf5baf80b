import { sameHost, writeHostPort } from '../sip/host.ts';
import { isSipUri, readUri, sameUri } from '../sip/uri.ts';
import { equalParty } from './cancel.ts';
import { absences } from './evidence/evidence.ts';
import { requestedExpiries } from './evidence/registration.ts';
import { isProtected } from './protection.ts';
import { present } from './request.ts';
import { type Rule, rule } from './rule.ts';
import { contrast, firstBroken, unchecked, type Verdict } from './verdict.ts';

/** Seconds. What TS 24.229 has a UE ask for, both for a registration and for its subscription. */
export const IMS_EXPIRY = 600_000;

/** A transport parameter does not change what the URI names. */
export function isHomeUri(text: string | undefined, domain: string): Verdict {
  const uri = readUri(text ?? '');
  const isHome = isSipUri(uri) && uri.user === undefined && uri.port === undefined && sameHost(uri.host, domain);
  return isHome || contrast(`sip:${domain}`, text);
}

export const registerUriIsHome = rule({
  id: 'register-uri-is-home',
  level: 'must',
  summary: 'The Request-URI of a REGISTER is the SIP URI of the home domain.',
  standard: 'ims',
  needs: ['domain'],
  judge: ({ message, domain }) => isHomeUri(message.uri?.text, domain),
});

function namesPublicId(header: 'From' | 'To'): Rule {
  return rule({
    id: `register-${header.toLowerCase()}-is-public-id`,
    level: 'must',
    summary: `The ${header} of a REGISTER is the public user identity, as a SIP URI.`,
    standard: 'ims',
    judge: ({ message, publicId }) => {
      const uri = message.addresses(header)[0]?.uri;
      if (!uri || !isSipUri(uri)) return contrast(publicId ?? 'a SIP URI', uri);
      return publicId ? sameUri(publicId, uri) || contrast(publicId, uri) : unchecked(absences.publicId);
    },
  });
}

export const registerFromIsPublicId = namesPublicId('From');
export const registerToIsPublicId = namesPublicId('To');

export const registerFormRules = [
  rule({
    id: 'register-uri-has-no-user',
    tags: ['RFC3261-10.2-4'],
    level: 'must',
    summary: 'The Request-URI of a REGISTER has no user part.',
    judge: ({ message: { uri } }) => uri?.user === undefined || contrast('no user part', uri),
  }),
  rule({
    id: 'register-to-is-sip-uri',
    tags: ['RFC3261-10.2-5'],
    level: 'must',
    summary: 'The To of a REGISTER is a SIP or SIPS URI.',
    judge: ({ message: { to } }) => !to || isSipUri(to.uri) || contrast('a SIP URI', to.uri),
  }),
  rule({
    id: 'contact-has-no-action',
    tags: ['RFC3261-10.2-9'],
    level: 'should',
    summary: 'Contact has no action parameter.',
    judge: ({ message: { contacts } }) =>
      !contacts.some(({ params }) => params.has('action')) || contrast('no action', contacts),
  }),
  rule({
    id: 'contact-star-only-to-remove',
    tags: ['RFC3261-10.2-13'],
    level: 'must',
    summary: 'A Contact of * stands alone, and with Expires: 0.',
    when: ({ message }) => message.contacts.some(({ text }) => text === '*'),
    judge: ({ message }) =>
      firstBroken(
        message.contacts.length === 1 || contrast('*', message.contacts),
        message.integer('expires') === 0 || contrast('Expires: 0', message.header('expires')),
      ),
  }),
  rule({
    id: 'supported-path-advised',
    tags: ['RFC3327-5.1-1'],
    level: 'should',
    summary: 'When a REGISTER has Supported, it lists path.',
    standard: 'ims',
    when: ({ message }) => message.has('supported'),
    judge: ({ message }) => message.lists('supported', 'path') || contrast('path', message.values('supported')),
  }),
  present(['Supported'], {
    id: 'register-has-supported',
    tags: ['RFC3327-5.1-2'],
    level: 'should',
    summary: 'A REGISTER has Supported.',
    standard: 'ims',
  }),
];

export const supportedListsPath = rule({
  id: 'supported-lists-path',
  level: 'must',
  summary: 'Supported lists path.',
  standard: 'ims',
  judge: ({ message }) => message.lists('supported', 'path') || contrast('path', message.values('supported')),
});

export const registerAsks600000 = rule({
  id: 'register-asks-600000',
  level: 'must',
  summary: 'A REGISTER asks for 600000 s, unless a 423 has named a minimum.',
  standard: 'ims',
  when: ({ minExpires }) => minExpires === undefined,
  judge: ({ message }) => {
    const asked = requestedExpiries(message).filter((seconds) => seconds !== 0);
    return (
      (asked.length > 0 && asked.every((seconds) => seconds === IMS_EXPIRY)) ||
      contrast(IMS_EXPIRY, requestedExpiries(message))
    );
  },
});

export const registerHonoursMinExpires = rule({
  id: 'register-honours-min-expires',
  tags: ['RFC3261-10.2.8'],
  level: 'must',
  summary: 'After a 423, a REGISTER asks for at least Min-Expires.',
  when: ({ minExpires }) => minExpires !== undefined,
  needs: ['minExpires'],
  judge: ({ message, minExpires, registerResponse }) => {
    const asked = requestedExpiries(message).filter((seconds) => seconds !== 0);
    // Once the 423 has been dealt with, a later registration may start from the usual value.
    const isUsual = (seconds?: number): boolean => registerResponse?.status !== 423 && seconds === IMS_EXPIRY;
    return (
      asked.every((seconds) => (seconds ?? 0) >= minExpires || isUsual(seconds)) ||
      contrast(`at least ${minExpires}`, asked)
    );
  },
});

export const registerBinds = rule({
  id: 'register-binds-contact',
  tags: ['RFC3261-10.2.1'],
  level: 'must',
  summary: 'A REGISTER that makes or refreshes a binding has a Contact whose expiry is not 0.',
  judge: ({ message }) =>
    requestedExpiries(message).some((seconds) => seconds !== 0) || contrast('a Contact to bind', message.contacts),
});

export const deregisterAsksZero = rule({
  id: 'deregister-asks-zero',
  tags: ['TS24229-5.1-301', 'RFC3261-10.2.2'],
  level: 'must',
  summary: 'A REGISTER that removes a binding asks for 0 s.',
  judge: ({ message }) => {
    const asked = requestedExpiries(message);
    return (asked.length > 0 && asked.every((seconds) => seconds === 0)) || contrast(0, asked);
  },
});

export const noAccessInfoInClear = rule({
  id: 'no-access-info-in-clear',
  tags: ['RFC3455-6.4-2'],
  level: 'should',
  summary: 'A first, unprotected REGISTER has no P-Access-Network-Info.',
  standard: 'ims',
  when: (evidence) =>
    !isProtected(evidence) && evidence.wire?.transport !== 'tls' && evidence.wire?.transport !== 'wss',
  judge: ({ message }) =>
    !message.has('p-access-network-info') || contrast(undefined, message.header('p-access-network-info')),
});

export const registerKeepsCallId = rule({
  id: 'register-keeps-call-id',
  tags: ['RFC3261-8.1-11', 'RFC3261-10.2-6'],
  level: 'should',
  summary: 'Each REGISTER of a UE has the same Call-ID.',
  needs: ['previousRegister'],
  judge: ({ message, previousRegister: { callId } }) => callId === message.callId || contrast(callId, message.callId),
});

export const registerCseqIncrements = rule({
  id: 'register-cseq-increments',
  tags: ['RFC3261-10.2-7'],
  level: 'must',
  summary: 'The CSeq number is one more than that of the last REGISTER with that Call-ID.',
  when: ({ message, previousRegister }) => !previousRegister || previousRegister.callId === message.callId,
  needs: ['previousRegister'],
  judge: ({ message: { cseq }, previousRegister: { cseq: last } }) =>
    !last || cseq?.number === last.number + 1 || contrast(last.number + 1, cseq?.number),
});

export const refreshToSameAddress = rule({
  id: 'register-refresh-to-same-address',
  tags: ['RFC3261-10.2-16'],
  level: 'should',
  summary: 'A refresh goes to the address that the registration went to.',
  needs: ['registration', 'wire'],
  judge: ({ wire: { destination }, registration }) => {
    const due = registration.wire?.destination.address;
    if (!due) return unchecked(absences.requestWire);
    return sameHost(due, destination.address) || contrast(writeHostPort(due), writeHostPort(destination.address));
  },
});

export const retryRules = [
  rule({
    id: 'retry-is-modified',
    tags: ['RFC3261-21.4-1'],
    level: 'should',
    summary: 'A request that was challenged is not sent again with the same credentials.',
    needs: ['challenge'],
    judge: ({ message, challenge }) =>
      message.values('authorization').join() !== challenge.request.values('authorization').join(),
  }),
  rule({
    id: 'retry-keeps-identity',
    tags: ['RFC3261-8.1-62'],
    level: 'should',
    summary: 'A request that is sent again keeps its Call-ID, To and From, and has the next CSeq number.',
    needs: ['challenge'],
    judge: ({ message, challenge: { request } }) => {
      const next = (request.cseq?.number ?? 0) + 1;
      return firstBroken(
        request.callId === message.callId || contrast(request.callId, message.callId, 'Call-ID differs.'),
        equalParty('To', request.to, message.to),
        equalParty('From', request.from, message.from),
        message.cseq?.number === next || contrast(`CSeq ${next}`, message.cseq?.number),
      );
    },
  }),
  rule({
    id: 'answer-call-id-as-challenged',
    authTags: { aka: ['TS24229-5.1-235'], digest: ['TS24229-5.1-258'] },
    level: 'must',
    summary: 'The answer to a challenge has the Call-ID of the 401.',
    standard: 'ims',
    needs: ['challenge'],
    judge: ({ message, challenge: { response } }) =>
      response.callId === message.callId || contrast(response.callId, message.callId),
  }),
];
