// How the bundled suites join the user's Vitest projects.
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { UserWorkspaceConfig, ViteUserConfig } from 'vitest/config';
import type { Vitest } from 'vitest/node';
import type { Settings } from './settings.ts';
import { tagDescriptions } from './tags.ts';

export const SUITES_PROJECT = 'ims';

/** `.ts` in a checkout, and `.js` in the built package. */
const extension = extname(fileURLToPath(import.meta.url));
const packageRoot = fileURLToPath(new URL('..', import.meta.url));
export const environment = join(packageRoot, 'plugin', `environment${extension}`);
export const workerSetup = join(packageRoot, 'plugin', `worker-setup${extension}`);

/** Vitest refuses a tag that is defined twice. */
export function tagsMissingFrom(defined: readonly { name: string }[] = []): { name: string; description: string }[] {
  return Object.entries(tagDescriptions)
    .filter(([name]) => !defined.some((tag) => tag.name === name))
    .map(([name, description]) => ({ name, description }));
}

/** The bundled suites are a project of their own, so that the user's tests keep their pool, isolation and patterns. */
export function suitesProject(
  name: string,
  settings: Settings,
  root: string,
  { alias }: NonNullable<ViteUserConfig['resolve']> = {},
): UserWorkspaceConfig {
  return {
    // Vitest 5 would have it inherit the user's configuration, this plugin included. Vitest 4's types lack the value.
    ...{ extends: false },
    root,
    resolve: alias ? { alias } : {},
    test: {
      name,
      dir: join(packageRoot, 'suites'),
      include: settings.suites.map((suite) => `${suite}/**/*.spec${extension}`),
      exclude: [],
      // Vitest shows a failure's line, and annotates it on GitHub, only in a file that it has transformed itself.
      server: { deps: { inline: [/\.spec\.js$/] } },
      environment,
      pool: 'threads',
      isolate: false,
      provide: { 'vitest-ims': settings },
    },
  };
}

/**
 * Vitest calls `configureVitest` only for a project that runs. The root is none when it lists projects, or under
 * `--project ims`, which no hook is told of. The suites then have to be listed in the configuration.
 */
export function mustListSuites(config: ViteUserConfig): boolean {
  const { values } = parseArgs({ strict: false, options: { project: { type: 'string', multiple: true } } });
  return config.test?.projects !== undefined || values.project?.join() === SUITES_PROJECT;
}

const firstKey = Symbol.for('vitest-ims.first-settings');

/** Several projects may each have the plugin. The first to ask speaks for the run, and these are its settings. */
export function firstSettingsOf(vitest: Vitest, settings: Settings): Settings | undefined {
  const config = vitest.config as { [firstKey]?: Settings };
  const first = config[firstKey];
  config[firstKey] ??= settings;
  return first;
}
