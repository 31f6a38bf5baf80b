import { referenceUe } from '../../fixtures/ue/reference/index.ts';
import { variantsOf } from '../../plugin/definition.ts';
import { runProfile } from '../../plugin/run-profile.ts';
import { settle } from '../../plugin/settings.ts';
import { Stage } from '../../plugin/stage.ts';
import './api.ts';

export function openStage(driver = referenceUe(), options = {}) {
  return Stage.open(settle({ seed: 'test', ...options }, '.', {}), driver);
}

export async function runVariant({ variant, body }, driver, options) {
  const stage = await openStage(driver, options);
  try {
    return await runProfile(stage, variant, body);
  } finally {
    await stage.close();
  }
}

/** Runs a spec's body to its outcome. */
export function runSpec(body, { driver, auth = 'digest', ...options } = {}) {
  const [variant] = variantsOf({ id: 'spec', title: 'spec', auth });
  return runVariant({ variant, body }, driver, options);
}

/** Runs a spec's body, and throws what made it anything but a pass. */
export async function passes(body, options) {
  const outcome = await runSpec(body, options);
  if (outcome.verdict !== 'pass') throw outcome.error ?? new Error(outcome.reason);
  return outcome;
}
