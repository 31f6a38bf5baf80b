import { stderr } from 'node:process';
import { pathToFileURL } from 'node:url';
import { TestEnvironment } from 'jest-environment-node';
import { type ProfileBody, type ProfileDefinition, timeoutOf, type Variant, variantsOf } from '../definition.ts';
import { inconclusive } from '../outcome.ts';
import { Mask } from '../report/secrets.ts';
import { type ProfileResult, resultOf } from '../result.ts';
import { runProfile } from '../run-profile.ts';
import { type Settings, settle } from '../settings.ts';
import { pointingAtSpec } from '../stack.ts';
import type { Stage } from '../stage.ts';
import { Stages } from '../stages.ts';
import { summarise } from '../summary.ts';
import { type Bridge, bridgeKey, type PlannedTest } from './bridge.ts';

/** The part of a jest-circus event that is read here. */
interface TestEvent {
  readonly name: string;
  readonly test?: { status?: string | null };
}

/** Options of Jest's own Node environment, which share `testEnvironmentOptions` with ours. */
const nodeOptions = ['customExportConditions', 'globalsCleanup'];

/** Jest's Node environment, with an emulated IMS core for the test file. */
export default class ImsEnvironment extends TestEnvironment implements Bridge {
  readonly #settings: Settings;
  readonly #stages = new Stages();
  readonly #results: ProfileResult[] = [];
  #stage: Stage | undefined;
  #error: unknown;
  #current: { readonly stop: AbortController; isSkipped: boolean } | undefined;

  constructor(...[config, context]: ConstructorParameters<typeof TestEnvironment>) {
    super(config, context);
    const { testEnvironmentOptions, rootDir } = config.projectConfig;
    const options = Object.entries(testEnvironmentOptions).filter(([name]) => !nodeOptions.includes(name));
    this.#settings = settle(Object.fromEntries(options), rootDir);
  }

  override async setup(): Promise<void> {
    await super.setup();
    Object.defineProperty(this.global, bridgeKey, { value: { plan: this.plan.bind(this) }, configurable: true });
    try {
      this.#stage = await this.#stages.open(this.#settings, (path) => import(pathToFileURL(path).href));
    } catch (error) {
      this.#error = error;
    }
  }

  override async teardown(): Promise<void> {
    if (this.#results.length > 0) stderr.write(`${summarise(this.#results, this.#settings)}\n`);
    await this.#stages.closeAll();
    await super.teardown();
  }

  handleTestEvent({ name, test }: TestEvent): void {
    if (name !== 'test_done' || !this.#current) return;
    // Jest has no skip from within a test, so the status is set here.
    if (test && this.#current.isSkipped) test.status = 'skip';
    // After a timeout the spec still waits, and holds the core.
    this.#current.stop.abort();
    this.#current = undefined;
  }

  plan(definition: ProfileDefinition): PlannedTest[] {
    return variantsOf(definition, this.#settings.transport).map((variant) => ({
      name: `${variant.id} ${definition.title}`,
      timeout: timeoutOf(definition),
      run: (body) => this.#run(variant, body),
    }));
  }

  async #run(variant: Variant, body: ProfileBody): Promise<void> {
    const current = { stop: new AbortController(), isSkipped: false };
    this.#current = current;
    const outcome = this.#stage
      ? await runProfile(this.#stage, variant, body, current.stop.signal)
      : inconclusive(this.#error);
    const mask = new Mask((this.#stage?.settings ?? this.#settings).subscriber);
    this.#results.push(mask.data(resultOf(variant, outcome, this.#settings)));
    mask.error(outcome.error);
    current.isSkipped = outcome.verdict === 'not-applicable';
    if (outcome.error) throw pointingAtSpec(outcome.error);
  }
}
