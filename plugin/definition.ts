import * as v from 'valibot';
import type { ImsFixtures } from '../fixtures/session.ts';
import { actions } from '../fixtures/ue/ue.ts';
import { mustBe, record, validate } from '../fixtures/validate.ts';
import { type Transport, transports } from '../matchers/trace/packet.ts';
import { type Auth, features } from '../matchers/trace/setting.ts';
import { someOf } from './declaration-schema.ts';
import type { Named } from './waivers.ts';

/** Beside features and actions: `ims` rules out a plain SIP UE, `udp` a reliable transport, and `esp` loopback. */
export const needs = [...features, ...actions, 'ims', 'udp', 'esp'] as const;
export type Need = (typeof needs)[number];

export interface ProfileDefinition {
  readonly id: string;
  readonly title: string;
  /** A list declares one test for each, named `<id>-AKA` and `<id>-DIP`. A single value leaves the name alone. */
  readonly auth?: Auth | readonly Auth[];
  /** Declares one test for each, named `<id>-UDP` and so on. By default there is one, on the UE's first transport. */
  readonly transports?: readonly Transport[];
  readonly references?: readonly string[];
  /** The profile is not applicable to a UE that lacks one of these. */
  readonly needs?: readonly Need[];
  /** Vitest tags, beside those that follow from the id, `auth` and `needs`. Define your own in `test.tags`. */
  readonly tags?: readonly string[];
  /** Real seconds after which the test runner gives up. The core's own waits end long before the default. */
  readonly timeout?: number;
}

export type ProfileBody = (fixtures: ImsFixtures) => Promise<void> | void;

/** One test of a profile. */
export interface Variant {
  readonly id: string;
  readonly definition: ProfileDefinition;
  readonly auth: Auth | undefined;
  readonly transport: Transport | undefined;
}

const auths = ['aka', 'digest'] as const;
const authSuffixes = { aka: 'AKA', digest: 'DIP' } as const;

const definitionSchema: v.GenericSchema<ProfileDefinition> = record({
  // The id names the profile's files in the report.
  id: v.pipe(v.string(), v.regex(/^\w[\w.-]*$/, mustBe('made of letters, digits, dots and dashes'))),
  title: v.string(),
  auth: v.optional(
    v.lazy((value) =>
      Array.isArray(value) ? someOf(auths) : v.picklist(auths, mustBe('aka, digest, or a list of them')),
    ),
  ),
  transports: v.optional(someOf(transports)),
  references: v.optional(v.array(v.string())),
  needs: v.optional(someOf(needs, 0)),
  tags: v.optional(v.array(v.string())),
  timeout: v.optional(v.number()),
});

/** The tests that a profile declares. Where `selected` is one of its transports, the others are left out. */
export function variantsOf(given: ProfileDefinition, selected?: Transport): Variant[] {
  const definition = validate(definitionSchema, given, `the profile ${given?.id ?? ''}`.trim());
  const { id, auth, transports: named } = definition;
  const byAuth =
    typeof auth === 'object' ? auth.map((one) => ({ auth: one, id: `${id}-${authSuffixes[one]}` })) : [{ auth, id }];
  const byTransport = selected && named?.includes(selected) ? [selected] : (named ?? [undefined]);
  return byAuth.flatMap((variant) =>
    byTransport.map((transport) => ({
      ...variant,
      definition,
      transport,
      id: transport ? `${variant.id}-${transport.toUpperCase()}` : variant.id,
    })),
  );
}

const DEFAULT_TIMEOUT_SECONDS = 3600;

/** In milliseconds, as test runners take it. */
export function timeoutOf({ timeout = DEFAULT_TIMEOUT_SECONDS }: ProfileDefinition): number {
  return timeout * 1000;
}

export function namesOf({ id, definition }: Variant): Named {
  return { id, profile: definition.id };
}
