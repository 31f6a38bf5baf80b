// Makes a wrong UE from a right one, from outside: by changing what crosses its wire.
import { referenceUe } from '../../fixtures/ue/reference/index.ts';
import { Draft } from '../../matchers/sip/draft.ts';
import { isMessage } from '../../matchers/sip/message.ts';
import { tryParse } from '../../matchers/sip/parse.ts';

const bytesOf = (value) =>
  value instanceof Draft ? value.toBytes() : isMessage(value) ? value.raw : Buffer.from(value);

/**
 * `makeHooks(context)` runs for each test, and may return:
 * - `outgoing(message, send, wire)`, for what the UE sends. Nothing leaves unless `send` is called.
 * - `incoming(message, deliver, wire)`, for what it receives. `wire.reply` sends from the port that received it.
 * - `actions(ue)`, which returns actions that replace the UE's.
 * `send`, `deliver` and `reply` take a message, a draft or bytes.
 */
export function tapped(makeHooks, inner = referenceUe()) {
  return {
    ...inner,
    async start(context) {
      const pass = (message, forward) => forward(message);
      const { outgoing = pass, incoming = pass, actions } = makeHooks(context);
      const open = async (options) => {
        const port = await context.host.open({
          ...options,
          onArrival(arrival) {
            const message = tryParse(arrival.bytes);
            if (!isMessage(message)) return options.onArrival(arrival);
            const deliver = (value, changes) => options.onArrival({ ...arrival, ...changes, bytes: bytesOf(value) });
            const reply = (value, to = arrival.source) => port.send(bytesOf(value), to, arrival.transport);
            incoming(message, deliver, { ...arrival, reply });
          },
        });
        return {
          local: port.local,
          isConnected: (to, transport) => port.isConnected(to, transport),
          disconnect: () => port.disconnect(),
          close: () => port.close(),
          send(bytes, to, transport) {
            const message = tryParse(bytes);
            const send = (value, destination = to) => port.send(bytesOf(value), destination, transport);
            if (isMessage(message)) outgoing(message, send, { to, transport, port });
            else send(bytes);
          },
        };
      };
      const { address, esp } = context.host;
      const ue = await inner.start({
        ...context,
        host: { address, esp, open, protect: (sas) => context.host.protect(sas) },
      });
      return { ...ue, ...actions?.(ue) };
    },
  };
}

/** A method, a status, or a test of the message. */
export const matching = (what) =>
  typeof what === 'function' ? what : (message) => message.method === what || message.status === what;

/** A UE whose matching messages are changed. `earlier` holds what both sides sent before, as the UE saw it. */
export const editing = (what, change) =>
  tapped(() => {
    const earlier = [];
    return {
      incoming(message, deliver) {
        earlier.push(message);
        deliver(message);
      },
      outgoing(message, send) {
        const draft = matching(what)(message, earlier) && Draft.from(message);
        if (draft) change(draft, message, earlier);
        earlier.push(message);
        send(draft || message);
      },
    };
  });

/** A UE whose matching messages never leave. */
export const dropping = (what) =>
  tapped(() => ({ outgoing: (message, send) => matching(what)(message) || send(message) }));

/** A UE that hears the network's matching messages changed, and so acts on something else. */
export const mishearing = (what, change) =>
  tapped(() => ({
    incoming(message, deliver) {
      const draft = matching(what)(message) && Draft.from(message);
      if (draft) change(draft, message);
      deliver(draft || message);
    },
  }));

/** A UE that gives another status than the one due. */
export const answering = (due, status) =>
  editing(due, (draft) => {
    draft.startLine = `SIP/2.0 ${status} Instead`;
  });

export const mute = () => dropping(() => true);
