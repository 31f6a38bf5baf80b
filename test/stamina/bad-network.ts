import { lossy } from '../harness/lossy.ts';
import { profileIds, runSuite } from '../harness/suites.ts';

/** What the reference UE is declared to be. Each takes other paths through the specs. */
export const declarations = {
  'as it is': {},
  'with the timers of RFC 3261': { timers: 'rfc3261' },
  'without the reg event': { features: ['sec-agree', '100rel', 'mtsi'] },
  'as a plain SIP phone': { standard: 'sip', auth: ['digest'], features: [], timers: 'rfc3261' },
  'on TCP': { transports: ['tcp'] },
};

/** SHOULDs on the very times that the network changes. The core cannot tell who was late, so it still warns. */
const timingAdvice = ['responds-at-once', 'retransmission-intervals', 'provisional-stops-invite-repeats'];

/** Runs the catalogue on the bad network. Gives the count of passes, and an account of each run that went wrong. */
export async function catalogueOnBadNetwork(seed, declaration, ids = profileIds) {
  const wrong = [];
  let passes = 0;
  for (const id of ids) {
    const events = [];
    const { verdict, reason, warnings } = await runSuite(id, lossy(`${seed} ${id}`, { events }), { declaration });
    const others = warnings.filter(({ rule }) => !timingAdvice.includes(rule)).map(({ message }) => message);
    if (verdict === 'not-applicable') continue;
    if (verdict === 'pass' && others.length === 0) passes++;
    else wrong.push([`${id}, seed ${seed}: ${verdict}. ${reason ?? ''}`, ...others, ...events].join('\n'));
  }
  return { passes, wrong };
}
