// The messages that the benchmarks work on. Our core and the reference UE exchange them afresh for each run.
import { Buffer } from 'node:buffer';
import { importBuilt } from './built.mjs';

const { referenceUe } = await importBuilt('plugin/drivers.js');
const { variantsOf } = await importBuilt('plugin/definition.js');
const { runProfile } = await importBuilt('plugin/run-profile.js');
const { settle } = await importBuilt('plugin/settings.js');
const { Stage } = await importBuilt('plugin/stage.js');
const steps = await importBuilt('suites/ipv6-ready/steps/calls.js');

/** The entries of a registration, and those of what `act` does after it. */
async function record(auth, act) {
  const stage = await Stage.open(settle({ seed: 'bench' }, '.', {}), referenceUe());
  const [variant] = variantsOf({ id: 'bench', title: 'bench', auth });
  let first;
  try {
    const outcome = await runProfile(stage, variant, async (parties) => {
      await parties.core.preamble.register(parties.ue);
      first = await act(parties);
    });
    if (outcome.verdict !== 'pass') throw new Error(`The traffic could not be recorded: ${outcome.reason}`);
    const { entries } = outcome.session.trace;
    const call = entries.filter(({ message }) => message?.callId === first.callId);
    return { registration: entries.slice(0, call[0].index), call };
  } finally {
    await stage.close();
  }
}

/** The call of UE-SE-B-2: the UE places it and ends it. */
export function outgoingCall(auth) {
  return record(auth, async (parties) => {
    const invite = await steps.placeCall(parties);
    await steps.connectCall(parties, invite);
    await steps.endFromUe(parties);
    return invite;
  });
}

/** It starts with the INVITE of UE-SR-B-10. The UE answers, and the far party ends it. */
export function incomingCall(auth) {
  return record(auth, async (parties) => {
    const { invite, answer } = await steps.receiveCall(parties);
    await steps.endFromNetwork(parties, answer);
    return invite;
  });
}

/** The same message in call number `n`, which has its own Call-ID, tags and branches. */
export function inCall(n, text) {
  return text.replace(/(;tag=|;branch=z9hG4bK|\nCall-ID: )/g, `$1${n.toString(36)}.`);
}

/** The message of an entry in many calls, as bytes. No two are equal, so nothing is gained by remembering one. */
export function inManyCalls({ message }) {
  return Array.from({ length: 100 }, (_, n) => Buffer.from(inCall(n, String(message))));
}
