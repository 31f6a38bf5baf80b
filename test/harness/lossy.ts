// A bad network on the UE's wire. It changes no byte, and stays within what SIP tolerates:
// - Delay: each packet takes less than T1/2, so a round trip stays under T1, which is its estimate (RFC 3261 §17.1.1.1).
//   Datagrams overtake each other. A connection keeps its order, and suffers nothing but delay.
// - Duplication: a datagram may come twice. The copy takes less than T1/2 as well.
// - Loss: any datagram, in either direction, but at most two with one Call-ID and CSeq number, and at most two in any
//   8·T1. Retransmission makes up for two in 3·T1.
import { Random } from '../../fixtures/random.ts';
import { referenceUe } from '../../fixtures/ue/reference/index.ts';

const MOST_LOSSES = 2;
const LOSS_SPAN_IN_T1 = 8;

/** The share of packets that each fault hits. A run takes one of the shares of loss. */
const rates = { delay: 0.5, copy: 0.15, loss: [0.2, 0.5, 0.9] };
/** A run spares up to this many of its first packets, or the preamble would use up the losses of a short profile. */
const MOST_SPARED = 16;

/** Gives a function from a packet to the delays after which it arrives: none, one or two. */
function weather(seed, clock, t1) {
  const random = new Random(seed);
  const share = () => random.integer(0, 1000) / 1000;
  const delay = () => (share() < rates.delay ? (share() * t1) / 2 : 0);
  const lossRate = rates.loss[random.integer(0, rates.loss.length)];
  const losses = [];
  let spared = random.integer(0, MOST_SPARED + 1);
  return (text, transport) => {
    if (transport !== 'udp') return [delay()];
    const exchange = [/^Call-ID: .*/m, /^CSeq: \d+/m].map((header) => header.exec(text)).join();
    const recent = losses.filter(({ time }) => clock.now() - time < LOSS_SPAN_IN_T1 * t1);
    const own = losses.filter((loss) => loss.exchange === exchange);
    if (spared-- <= 0 && share() < lossRate && Math.max(recent.length, own.length) < MOST_LOSSES) {
      losses.push({ time: clock.now(), exchange });
      return [];
    }
    return share() < rates.copy ? [delay(), delay()] : [delay()];
  };
}

/** One direction of the wire. */
function lane(clock, fate) {
  const inOrder = [];
  return (bytes, transport, arrive) => {
    const isStream = transport !== 'udp';
    if (isStream) inOrder.push(arrive);
    for (const delay of fate(bytes, transport)) clock.after(delay, () => (isStream ? inOrder.shift() : arrive)());
  };
}

/**
 * `inner` behind a wire on which `makeFate(context)` decides: it gives `(way, bytes, transport) => delays`,
 * and `way` is `up` from the UE or `down` to it.
 */
export function behind(makeFate, inner = referenceUe()) {
  return {
    ...inner,
    start(context) {
      const { clock, host, declaration } = context;
      const fate = makeFate(context);
      const [up, down] = ['up', 'down'].map((way) => lane(clock, (bytes, transport) => fate(way, bytes, transport)));
      const open = async (options) => {
        let isOpen = true;
        const port = await host.open({
          ...options,
          onArrival: (arrival) => down(arrival.bytes, arrival.transport, () => isOpen && options.onArrival(arrival)),
        });
        return {
          local: port.local,
          isConnected: (to, transport) => port.isConnected(to, transport),
          disconnect: () => port.disconnect(),
          send: (bytes, to, transport) => up(bytes, transport, () => port.send(bytes, to, transport)),
          // What is on its way still has to leave from this port. The host closes the rest when the test ends.
          async close() {
            isOpen = false;
            clock.after(declaration.timers.t1, () => void port.close());
          },
        };
      };
      const { address, esp } = host;
      return inner.start({ ...context, host: { address, esp, open, protect: (sas) => host.protect(sas) } });
    },
  };
}

/** `inner` on the bad network. `events` is given a line for each packet, which says what became of it. */
export function lossy(seed, { inner, events = [] } = {}) {
  return behind(({ clock, declaration }) => {
    const next = weather(seed, clock, declaration.timers.t1);
    return (way, bytes, transport) => {
      const text = Buffer.from(bytes).toString('latin1');
      const delays = next(text, transport);
      const name = `${/^(?:SIP\/2.0 )?(\S*)/.exec(text)[1]} (${/^CSeq: (.*)/m.exec(text)?.[1]})`;
      const arrivals = delays.map((delay) => (clock.now() + delay).toFixed(3)).join(' and ');
      events.push(`${clock.now().toFixed(3)} ${way} ${name}: ${arrivals || 'lost'}`);
      return delays;
    };
  }, inner);
}
