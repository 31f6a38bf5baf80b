import { clockKinds } from '../fixtures/clock/clock.ts';
import { Site } from '../fixtures/core/site.ts';
import { loopbackAddress } from '../fixtures/net/loopback.ts';
import { Session } from '../fixtures/session.ts';
import { type Declaration, declare } from '../fixtures/ue/declaration.ts';
import type { UeDriver } from '../fixtures/ue/driver.ts';
import { callDriver } from '../fixtures/ue/ue.ts';
import type { Transport } from '../matchers/trace/packet.ts';
import type { Auth } from '../matchers/trace/setting.ts';
import { declarationSchema } from './declaration-schema.ts';
import type { Settings } from './settings.ts';
import { validate } from './validate.ts';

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

  static async open(settings: Settings, driver: UeDriver): Promise<Stage> {
    const declaration = await declarationOf(driver, settings);
    const { family, address, port, protectedPort } = settings.network;
    const site = await Site.open({
      address: address ?? (await loopbackAddress(family ? [family] : declaration.families)),
      port,
      protectedPort,
    });
    return new Stage(settings, driver, declaration, site);
  }

  private constructor(settings: Settings, driver: UeDriver, declaration: Declaration, site: Site) {
    this.settings = settings;
    this.driver = driver;
    this.declaration = declaration;
    this.site = site;
  }

  /** Protocol seconds for each real one, on the declared clock. */
  get rate(): number {
    return { virtual: Number.POSITIVE_INFINITY, scaled: this.settings.clockRate, real: 1 }[this.declaration.clock];
  }

  /** A clean state for one test. The caller starts it and closes it. */
  session({ name, auth, transport, rate }: SessionOptions): Session {
    const { site, driver, declaration, settings } = this;
    return new Session({
      site,
      driver,
      declaration,
      subscriber: settings.subscriber,
      auth: auth ?? (declaration.auth[0] as Auth),
      transport: transport ?? (declaration.transports[0] as Transport),
      rate: rate ?? this.rate,
      strict: settings.strict,
      unsolicited: settings.unsolicited,
      seed: `${settings.seed} ${name}`,
    });
  }

  close(): Promise<void> {
    return this.site.close();
  }
}
