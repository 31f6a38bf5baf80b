import { clockKinds } from '../fixtures/clock/clock.ts';
import type { Machinery } from '../fixtures/core/machinery.ts';
import type { Site } from '../fixtures/core/site.ts';
import { type Lease, leaseOneOf } from '../fixtures/device/lease.ts';
import { leaveIdle } from '../fixtures/device/postamble.ts';
import { Sequence } from '../fixtures/device/sequence.ts';
import { witnessed } from '../fixtures/device/witness.ts';
import { Session } from '../fixtures/session.ts';
import { type Declaration, declare, defaultAuth } from '../fixtures/ue/declaration.ts';
import type { UeActions, UeDriver } from '../fixtures/ue/driver.ts';
import { callDriver } from '../fixtures/ue/ue.ts';
import { validate } from '../fixtures/validate.ts';
import type { Transport } from '../matchers/trace/packet.ts';
import type { Auth } from '../matchers/trace/setting.ts';
import { declarationSchema } from './declaration-schema.ts';
import { scarceIn, withDevicePorts } from './seats.ts';
import type { Settings } from './settings.ts';
import { openVenue, placeOf, type Venue } from './venue.ts';

export interface SessionOptions {
  /** Sets this test's random values apart from those of the others. */
  readonly name: string;
  readonly auth?: Auth | undefined;
  readonly transport?: Transport | undefined;
  readonly rate?: number | undefined;
}

const DECLARATION_SECONDS = 30;

async function declarationOf(driver: UeDriver, settings: Settings): Promise<Declaration> {
  const subject = `the declaration of ${driver.name}`;
  const { declaration } = driver;
  const given =
    typeof declaration === 'function'
      ? await callDriver(`Reading ${subject}`, DECLARATION_SECONDS, declaration)
      : declaration;
  const own = declare(validate(declarationSchema, given, subject));
  const settled = declare(own, settings.declaration);
  // A UE that keeps real time would seem silent on a faster clock, and fail for no fault of its own.
  if (settled.clock !== own.clock && settled.clock !== 'real' && own.clock !== clockKinds[0]) {
    throw new TypeError(
      `${driver.name} cannot follow the ${settled.clock} clock: its driver declares the ${own.clock} one.`,
    );
  }
  return settled;
}

/** What one test file runs on: a core on its own ports, and the driver of the UE. */
export class Stage {
  readonly settings: Settings;
  readonly driver: UeDriver;
  readonly declaration: Declaration;
  readonly site: Site;
  #leftover: string | undefined;
  readonly #venue: Venue;
  readonly #lease: Lease | undefined;
  readonly #sequence: Sequence | undefined;

  /** Waits while another file has the device or the fixed ports, unless they are `held` already. */
  static async open(given: Settings, driver: UeDriver, held?: Lease): Promise<Stage> {
    const declaration = await declarationOf(driver, given);
    const hasFixedPorts = declaration.device || placeOf(given) !== undefined;
    const settings = hasFixedPorts ? { ...given, network: withDevicePorts(given.network) } : given;
    const scarce = scarceIn(settings, declaration.device);
    const lease = held ?? (scarce ? await leaseOneOf([scarce]) : undefined);
    try {
      return new Stage(settings, driver, declaration, await openVenue(settings, declaration), lease);
    } catch (error) {
      await lease?.release();
      throw error;
    }
  }

  private constructor(settings: Settings, driver: UeDriver, declaration: Declaration, venue: Venue, lease?: Lease) {
    const { cacheDir, ue, network, subscriber } = settings;
    this.settings = settings;
    this.driver = driver;
    this.declaration = declaration;
    this.site = venue.site;
    this.#venue = venue;
    this.#lease = lease;
    this.#sequence = declaration.device ? new Sequence(cacheDir, `${ue} ${network.port}`, subscriber) : undefined;
  }

  /** Protocol seconds for each real one, on the declared clock. */
  get rate(): number {
    return { virtual: Number.POSITIVE_INFINITY, scaled: this.settings.clockRate, real: 1 }[this.declaration.clock];
  }

  /** A clean state for one test. The caller starts it and closes it. */
  session({ name, auth, transport = this.declaration.transports[0] as Transport, rate }: SessionOptions): Session {
    const { site, driver, declaration, settings } = this;
    this.#leftover = undefined;
    const session: Session = new Session({
      site,
      network: this.#venue.network,
      driver: declaration.device ? witnessed(driver, () => session.trace) : driver,
      postamble: declaration.device ? (machinery, ue) => this.#leave(machinery, ue) : undefined,
      declaration,
      subscriber: this.#sequence?.subscriber ?? settings.subscriber,
      auth: auth ?? defaultAuth(declaration, transport),
      transport,
      rate: rate ?? this.rate,
      strict: settings.strict,
      unsolicited: settings.unsolicited,
      seed: `${settings.seed} ${name}`,
    });
    return session;
  }

  /** What the postamble could not put right on a device, since this was last called. */
  takeLeftover(): string | undefined {
    const leftover = this.#leftover;
    this.#leftover = undefined;
    return leftover;
  }

  async close(): Promise<void> {
    try {
      await (this.#venue.network ?? this.site).close();
    } finally {
      await this.#lease?.release();
    }
  }

  async #leave(machinery: Machinery, ue: UeActions): Promise<void> {
    this.#leftover = await leaveIdle(machinery, ue);
    this.#sequence?.note(machinery.parts.books.trace);
    if (this.#leftover) console.warn(`vitest-ims: ${this.#leftover} This may affect the next test.`);
  }
}
