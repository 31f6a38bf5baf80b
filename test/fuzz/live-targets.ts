// A profile runs, and some of the messages that one side hears are mutated. Any verdict will do, but no crash.
import { Link } from '../../fixtures/core/link.ts';
import { collected } from '../harness/api.ts';
import { profileIds, runSuite } from '../harness/suites.ts';
import { tapped } from '../harness/tap.ts';
import { withinSeconds } from './engine.ts';
import { mutateSip } from './mutate.ts';
import { sipSamples } from './samples.ts';

const crash = /The core failed|crashed|A timer failed|The spec threw|The action .* failed|did not return|Stopping/;
const LARGEST_DATAGRAM = 65_000;
const ids = profileIds.filter((id) => !collected.get(id).variant.definition.needs?.includes('esp'));

async function run(input, limit) {
  const { id, way, dice, first, transport } = input;
  let hang;
  const timed = (action) => {
    try {
      withinSeconds(limit, action);
    } catch (error) {
      hang ??= error;
    }
  };
  let count = 0;
  const mutated = ({ raw }) => {
    if (count++ < first || (count > first + 1 && !dice.oneIn(4))) return raw;
    input.bytes = mutateSip(raw, dice, sipSamples).subarray(0, LARGEST_DATAGRAM);
    return input.bytes;
  };
  const ue = tapped(() => ({
    outgoing: (message, send) => send(way === 'up' ? mutated(message) : message),
    incoming: (message, deliver) => timed(() => deliver(way === 'down' ? mutated(message) : message)),
  }));
  const { onArrival } = Link.prototype;
  Link.prototype.onArrival = function (...values) {
    timed(() => onArrival.apply(this, values));
  };
  const { reason = '', error } = await runSuite(id, ue, { declaration: { transports: [transport] } }).finally(() => {
    Link.prototype.onArrival = onArrival;
  });
  if (hang) throw hang;
  if (crash.test(reason.slice(0, 80))) throw error.cause ?? new Error(`${id}: ${reason}`);
}

const target = (way) => ({
  live: true,
  make: (dice) => ({
    way,
    dice,
    id: dice.pick(ids),
    first: dice.below(7),
    transport: dice.pick(['udp', 'udp', 'tcp']),
  }),
  run,
});

export const liveTargets = { 'live core': target('up'), 'live reference UE': target('down') };
