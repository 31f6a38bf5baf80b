import { resolve } from 'node:path';
import type { Plugin } from 'vitest/config';
import type { TestProject, Vitest } from 'vitest/node';
import type { ImsOptions } from './options.ts';
import {
  environment,
  firstSettingsOf,
  mustListSuites,
  SUITES_PROJECT,
  suitesProject,
  tagsMissingFrom,
  workerSetup,
} from './projects.ts';
import { ImsReporter } from './reporter.ts';
import { runFolderOf } from './run-folder.ts';
import { type Settings, settle } from './settings.ts';
import { UeWatch } from './watch.ts';
import { workersFor } from './workers.ts';

export type { DeviceOptions, ImsOptions, NetworkOptions } from './options.ts';

function equip(project: TestProject, settings: Settings): void {
  const { config, vitest } = project;
  config.env = { ...config.env, IMS_RUN_DIR: runFolderOf(vitest) };
  // First, so that its hook comes before those of the user.
  config.setupFiles.unshift(workerSetup);
  // Vitest drops the tags that a plugin gives to an inline project.
  config.tags.push(...tagsMissingFrom(config.tags));
  project.provide('vitest-ims', settings);
}

function setWorkers(suites: TestProject, settings: Settings, host: TestProject): void {
  const { sequence, ...workers } = workersFor(settings, host);
  Object.assign(suites.config, workers, { sequence: { ...suites.config.sequence, ...sequence } });
}

/** The Vitest plugin. It gives each test file an emulated IMS core, and adds the bundled suites to the run. */
export function ims(options: ImsOptions = {}): Plugin {
  let root: string;
  let settings: Settings;
  let listsSuites: boolean;

  /** Says whether this is the run's first project with the plugin. */
  function join(host: TestProject): boolean {
    const first = firstSettingsOf(host.vitest, settings);
    if (first) Object.assign(settings, { seed: first.seed });
    else host.vitest.config.reporters.push(new ImsReporter(host.vitest, settings));
    equip(host, settings);
    return !first;
  }

  function watch(vitest: Vitest, host: TestProject, suites: readonly TestProject[]): void {
    if (!vitest.config.watch) return;
    vitest.config.reporters.push(new UeWatch(vitest, { options, root, settings, environment, host, suites }));
  }

  const listedSuites: Plugin = {
    name: 'vitest-ims:suites',
    configureVitest({ vitest, project }) {
      join(project);
      setWorkers(project, settings, project);
      watch(vitest, project, [project]);
    },
  };

  return {
    name: 'vitest-ims',
    config(config) {
      root = resolve(config.test?.root ?? config.root ?? '.');
      settings = settle(options, root);
      listsSuites = mustListSuites(config);
      const test = { tags: tagsMissingFrom(config.test?.tags), provide: { 'vitest-ims': settings } };
      if (!listsSuites) return { test };
      const suites = { ...suitesProject(SUITES_PROJECT, settings, root, config.resolve), plugins: [listedSuites] };
      return { test: { ...test, projects: [suites] } };
    },
    async configureVitest({ vitest, project, injectTestProjects }) {
      const name = join(project) ? SUITES_PROJECT : `${SUITES_PROJECT}-${project.name}`;
      const config = suitesProject(name, settings, project.config.root, project.vite.config.resolve);
      const suites = listsSuites || settings.suites.length === 0 ? [] : await injectTestProjects(config);
      for (const added of suites) {
        equip(added, settings);
        setWorkers(added, settings, project);
      }
      watch(vitest, project, suites);
    },
  };
}
