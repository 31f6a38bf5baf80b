import { extname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin, UserWorkspaceConfig } from 'vitest/config';
import type { TestProject } from 'vitest/node';
import type { ImsOptions } from './options.ts';
import { ImsReporter } from './reporter.ts';
import { runFolderOf } from './run-folder.ts';
import { type Settings, settle } from './settings.ts';
import { tagDescriptions } from './tags.ts';
import { UeWatch } from './watch.ts';

export type { DeviceOptions, ImsOptions, NetworkOptions } from './options.ts';

/** `.ts` in a checkout, and `.js` in the built package. */
const extension = extname(fileURLToPath(import.meta.url));
const packageRoot = fileURLToPath(new URL('..', import.meta.url));
const environment = join(packageRoot, 'plugin', `environment${extension}`);
const workerSetup = join(packageRoot, 'plugin', `worker-setup${extension}`);

/** The bundled suites are a project of their own, so that the user's tests keep their pool, isolation and patterns. */
function suitesProject(settings: Settings, host: TestProject): UserWorkspaceConfig {
  return {
    root: host.config.root,
    resolve: { alias: host.vite.config.resolve.alias },
    test: {
      name: 'ims',
      dir: join(packageRoot, 'suites'),
      include: settings.suites.map((suite) => `${suite}/**/*.spec${extension}`),
      exclude: [],
      environment,
      setupFiles: [workerSetup],
      env: { IMS_RUN_DIR: host.config.env.IMS_RUN_DIR },
      tags: host.config.tags,
      pool: 'threads',
      isolate: false,
      provide: { 'vitest-ims': settings },
    },
  };
}

/** The Vitest plugin. It gives each test file an emulated IMS core, and adds the bundled suites to the run. */
export function ims(options: ImsOptions = {}): Plugin {
  let root: string;
  let settings: Settings;
  return {
    name: 'vitest-ims',
    config(config) {
      root = resolve(config.test?.root ?? config.root ?? '.');
      settings = settle(options, root);
      // Vitest refuses a tag that is defined twice.
      const tags = Object.entries(tagDescriptions)
        .filter(([name]) => !config.test?.tags?.some((tag) => tag.name === name))
        .map(([name, description]) => ({ name, description }));
      return {
        test: { tags, environment: config.test?.environment ?? environment, provide: { 'vitest-ims': settings } },
      };
    },
    async configureVitest({ vitest, project, injectTestProjects }) {
      project.config.env = { ...project.config.env, IMS_RUN_DIR: runFolderOf(vitest) };
      // First, so that its hook comes before those of the user.
      project.config.setupFiles.unshift(workerSetup);
      vitest.config.reporters.push(new ImsReporter(vitest, settings));
      const suites = settings.suites.length > 0 ? await injectTestProjects(suitesProject(settings, project)) : [];
      if (!vitest.config.watch) return;
      vitest.config.reporters.push(
        new UeWatch(vitest, { options, root, settings, environment, host: project, suites }),
      );
    },
  };
}
