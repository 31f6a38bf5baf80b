import type { ProfileBody, ProfileDefinition } from '../definition.ts';

/** The core runs outside Jest's sandbox, on real timers and sockets. Tests reach it through their global object. */
export const bridgeKey = Symbol.for('vitest-ims.jest');

export interface PlannedTest {
  readonly name: string;
  /** In milliseconds. */
  readonly timeout: number;
  /** Rejects on `fail` and on `inconclusive`. */
  run(body: ProfileBody): Promise<void>;
}

export interface Bridge {
  plan(definition: ProfileDefinition): PlannedTest[];
}
