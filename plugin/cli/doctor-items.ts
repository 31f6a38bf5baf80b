import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { needsOfLab } from '../../fixtures/net/lab/needs.ts';
import { loopbackAddress } from '../../fixtures/net/loopback.ts';
import { findFaketime } from '../../fixtures/ue/drivers/faketime.ts';
import { findProgram } from '../../fixtures/ue/drivers/locate.ts';
import { hasTerminal } from '../terminal.ts';
import { installedVersion } from './versions.ts';

export interface Item {
  readonly name: string;
  /** Its version or its path; undefined when it is missing. */
  readonly found: string | undefined;
  readonly isRequired?: boolean;
  readonly purpose: string;
  readonly remedy: string;
}

function atLeast(least: string, version: string | undefined): string | undefined {
  return version && version.localeCompare(least, 'en', { numeric: true }) >= 0 ? version : undefined;
}

function apt(debianPackage: string): string {
  return `On Debian or Ubuntu: sudo apt-get install ${debianPackage}`;
}

function program(name: string, command: string, debianPackage: string): Item {
  return { name, found: findProgram(command), purpose: `IMS_UE=${name}`, remedy: apt(debianPackage) };
}

function library(name: string, specifier: string, purpose: string): Item {
  return { name, found: installedVersion(name), purpose, remedy: `npm install --save-dev ${specifier}` };
}

function isSocket(path: string): boolean {
  try {
    return statSync(path).isSocket();
  } catch {
    return false;
  }
}

/** Where Testcontainers would look. It only looks, and connects to nothing. */
function containerRuntime(): Item {
  const { DOCKER_HOST, XDG_RUNTIME_DIR = '/run' } = process.env;
  const usual = ['/var/run', XDG_RUNTIME_DIR, join(homedir(), '.docker/run')].map((at) => join(at, 'docker.sock'));
  const named = DOCKER_HOST?.replace(/^unix:\/\//, '');
  const isRemote = named !== undefined && named === DOCKER_HOST && named !== '';
  const socket = isRemote ? named : (named ? [named] : usual).find(isSocket);
  const remedy = findProgram('podman')
    ? 'Podman is installed. Run `podman system service --time=0 unix://<path>`, and set DOCKER_HOST to that address.'
    : `Start Docker, or install Podman. ${apt('podman')}`;
  return {
    name: 'container runtime',
    found: socket && `${socket} (not contacted)`,
    purpose: 'a UE in a container',
    remedy,
  };
}

function runners(): Item[] {
  const vitest = installedVersion('vitest');
  const jest = installedVersion('jest');
  return [
    {
      name: 'Node',
      found: atLeast('20.18', process.versions.node),
      isRequired: true,
      purpose: 'every run, at 20.18 or later',
      remedy: `This is ${process.versions.node}. Get a newer one from https://nodejs.org`,
    },
    {
      name: 'Vitest',
      found: atLeast('4.1', vitest),
      isRequired: !jest,
      purpose: `${jest ? 'the plugin' : 'every run'}, at 4.1 or later`,
      remedy: `${vitest ? `This project has ${vitest}. ` : ''}npm install --save-dev vitest@4`,
    },
  ];
}

export async function examine(): Promise<Item[]> {
  return [
    ...runners(),
    {
      name: 'IPv6 loopback',
      found: await loopbackAddress([6]).catch(() => undefined),
      purpose: 'tests over IPv6; without it they use 127.0.0.1',
      remedy: 'On Linux: sudo sysctl net.ipv6.conf.lo.disable_ipv6=0',
    },
    program('baresip', 'baresip', 'baresip-core'),
    program('linphone', 'linphonec', 'linphone-cli'),
    program('twinkle', 'twinkle-console', 'twinkle-console'),
    library('jssip', 'jssip', 'IMS_UE=jssip'),
    library('sip.js', 'sip.js', 'IMS_UE=sipjs'),
    {
      name: 'libfaketime',
      found: findFaketime(),
      purpose: 'the scaled clock; without it native UEs run in real time',
      remedy: apt('libfaketime'),
    },
    library('testcontainers', 'testcontainers@11', 'a UE in a container'),
    containerRuntime(),
    ...needsOfLab().map((need) => ({ ...need, purpose: 'the lab' })),
    {
      name: 'terminal',
      found: hasTerminal() ? 'standard input and output' : undefined,
      purpose: 'IMS_UE=manual',
      remedy: 'Run in a terminal, with neither input nor output redirected.',
    },
  ];
}
