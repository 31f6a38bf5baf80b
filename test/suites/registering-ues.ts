// The ways in which the files faults/rg*.ts make a wrong UE.
import { Draft } from '../../matchers/sip/draft.ts';
import { editing, mishearing, tapped } from '../harness/tap.ts';

const isRegister = (message) => message.method === 'REGISTER';

/** Tests for the UE's nth REGISTER, counted from 1, and for its retransmissions. */
export const nthRegister = (n) => (message, earlier) =>
  isRegister(message) &&
  new Set([...earlier, message].filter(isRegister).map(({ topVia }) => topVia.branch)).size === n;

export const replace = (name, pattern, replacement) => (draft) =>
  draft.set(name, draft.get(name).replace(pattern, replacement));

export const editingRegister = (n, name, pattern, replacement) =>
  editing(nthRegister(n), replace(name, pattern, replacement));

/** A UE that sends nothing more once it has received a matching message. */
export const silentAfter = (matches) =>
  tapped(() => {
    let isSilent = false;
    return {
      incoming(message, deliver) {
        isSilent ||= matches(message);
        deliver(message);
      },
      outgoing: (message, send) => (isSilent && message.isRequest) || send(message),
    };
  });

/** A UE that answers the network's matching requests with `status`, when it should have forgotten how. */
export const stillAnswering = (matches, status) =>
  tapped(({ clock }) => ({
    incoming(message, deliver, wire) {
      if (!message.isRequest || !matches(message, clock.now())) return deliver(message);
      const copied = ['Via', 'From', 'To', 'Call-ID', 'CSeq'].map((name) => [name, message.values(name)]);
      wire.reply(new Draft(`SIP/2.0 ${status} Still Here`, Object.fromEntries(copied)));
    },
  }));

/** The same request in a new transaction. */
const anew = (request) =>
  Draft.from(request)
    .set('Via', request.topVia.text.replace(request.topVia.branch, `${request.topVia.branch}x`))
    .set('CSeq', `${request.cseq.number + 1} ${request.method}`);

/** A UE that sends its last request of `method` again, a second after the nth response with `status`. */
export const insisting = (method, status, { nth = 1 } = {}) =>
  tapped(({ clock }) => {
    let again;
    let count = 0;
    return {
      outgoing(message, send) {
        if (message.method === method) again = () => send(anew(message));
        send(message);
      },
      incoming(message, deliver) {
        if (message.status === status && ++count === nth) clock.after(1, again);
        else deliver(message);
      },
    };
  });

/** A UE whose matching requests go the way that its nth REGISTER went. */
export const onPathOfRegister = (n, matches) =>
  tapped(() => {
    const earlier = [];
    let path;
    return {
      outgoing(message, send, wire) {
        if (nthRegister(n)(message, earlier)) path = wire;
        if (path && matches(message, earlier)) path.port.send(message.raw, path.to, path.transport);
        else send(message);
        earlier.push(message);
      },
    };
  });

export const mishearingStatus = (status, heard) =>
  mishearing(status, (draft) => {
    draft.startLine = `SIP/2.0 ${heard} Misheard`;
  });

export const mishearingNotify = (pattern, replacement) =>
  mishearing('NOTIFY', (draft, { bodyText }) =>
    draft.setBody('application/reginfo+xml', bodyText.replace(pattern, replacement)),
  );

export const wrongDigest = (n, only) => ({
  wrong: 'answers the challenge with a wrong digest',
  only,
  rule: 'credentials-response-verifies',
  ue: () => editingRegister(n, 'Authorization', /response="\w+"/, `response="${'0'.repeat(32)}"`),
});

/** A UE whose SUBSCRIBEs, but for the first, do not leave before `time`. */
export const withholdingLaterSubscribes = (time) =>
  tapped(({ clock }) => {
    let count = 0;
    return {
      outgoing: (message, send) =>
        (message.method === 'SUBSCRIBE' && ++count > 1 && clock.now() < time) || send(message),
    };
  });

/** A UE that sends its last request of `method` again, changed, just before its BYE. */
export const beforeBye = (method, change) =>
  tapped(() => {
    const last = {};
    return {
      incoming(message, deliver) {
        if (message.method === 'NOTIFY') last.notify = message;
        deliver(message);
      },
      outgoing(message, send) {
        if (message.method === method) last.request = message;
        if (message.method === 'BYE') send(change(anew(last.request), last));
        send(message);
      },
    };
  });

export const isAccepted = (message) => message.status === 200 && message.cseq.method === 'REGISTER';

export const isNotified = (message) => message.status === 200 && message.cseq.method === 'NOTIFY';

export const withoutPath = (n) => ({
  wrong: `does not support path in REGISTER ${n}`,
  rule: 'supported-lists-path',
  ue: () => editing(nthRegister(n), (draft) => draft.set('Supported', '100rel')),
});

export const wrongNotified = {
  wrong: 'loses a Via in the 200 to NOTIFY',
  tag: 'RFC3261-8.2-39',
  ue: () => editing(isNotified, (draft, { topVia }) => draft.set('Via', topVia.text)),
};

export const briefSubscription = {
  wrong: 'subscribes for an hour',
  rule: 'subscribe-asks-600000',
  ue: () => editing('SUBSCRIBE', (draft) => draft.set('Expires', 3600)),
};
