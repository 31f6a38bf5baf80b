// A UE that does nothing of itself, so that a test can put exact bytes on the wire and see exactly what comes back.
import { Draft } from '../../matchers/sip/draft.ts';
import { writeHostPort } from '../../matchers/sip/host.ts';
import { passes } from './run.ts';

/** Runs `body({ core, peer })`, and throws unless it passes. */
export function withPeer(body, { run = passes, declaration = {}, ...options } = {}) {
  const peer = { arrivals: [], count: 0 };
  const driver = {
    name: 'scripted',
    declaration: { clock: 'virtual', auth: ['digest', 'aka'], ...declaration },
    async start(context) {
      const port = await context.host.open({ role: 'server', onArrival: (arrival) => peer.arrivals.push(arrival) });
      const self = writeHostPort(port.local.address, port.local.port);
      Object.assign(peer, { context, port, self });
      peer.send = (bytes, transport = 'udp') => port.send(Buffer.from(bytes), context.core, transport);
      peer.request = (method, headers = {}, { body, transport = 'udp' } = {}) => {
        const draft = new Draft(`${method} sip:under.test.com SIP/2.0`, {
          Via: `SIP/2.0/${transport.toUpperCase()} ${self};branch=z9hG4bK${++peer.count}`,
          From: `<${context.subscriber.publicId}>;tag=ue`,
          To: `<${context.subscriber.publicId}>`,
          'Call-ID': 'call',
          CSeq: `${peer.count} ${method}`,
          Contact: `<sip:ue@${self}>`,
          ...headers,
        });
        if (body) draft.setBody('application/sdp', body);
        peer.send(draft.toBytes(), transport);
        return draft.toBytes();
      };
      return { stop() {} };
    },
  };
  return run(({ core }) => body({ core, peer }), { driver, ...options });
}
