// A Podman service of the test's own, with all its state in a temporary folder, and an image that needs no registry.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { root } from '../harness/project.ts';

const example = join(root, 'examples/baresip');

/** What the Dockerfile installs, taken from this machine: a shell, baresip and their libraries. */
function writeRootFileSystem(folder) {
  const modules = ['g711', 'aubridge', 'menu', 'ctrl_tcp'].map((name) => `/usr/lib/baresip/modules/${name}.so`);
  const programs = ['/bin/bash', '/bin/mkdir', '/usr/bin/baresip', ...modules];
  const libraries = execFileSync('ldd', programs, { encoding: 'utf8' }).match(/\/\S+(?= \(0x)/g);
  for (const file of new Set([...programs, ...libraries])) cpSync(file, join(folder, file), { dereference: true });
  cpSync(join(example, 'ue'), join(folder, 'usr/local/bin/ue'));
}

export async function startPodman() {
  const folder = mkdtempSync(join(tmpdir(), 'ims-podman-'));
  const at = (name) => join(folder, name);
  mkdirSync(at('home'));
  writeFileSync(
    at('storage.conf'),
    `[storage]\ndriver = "vfs"\ngraphroot = "${at('storage')}"\nrunroot = "${at('run')}"\n`,
  );
  writeFileSync(
    at('containers.conf'),
    `[containers]
    default_ulimits = ["nofile=1024:1024", "nproc=4096:4096"]
    log_driver = "k8s-file"
    [network]
    network_config_dir = "${at('networks')}"
    [engine]
    runtime = "runc"
    cgroup_manager = "cgroupfs"
    events_logger = "file"
    lock_type = "file"
    exit_command_delay = 2
    tmp_dir = "${at('tmp')}"`,
  );
  const env = {
    ...process.env,
    HOME: at('home'),
    CONTAINERS_CONF: at('containers.conf'),
    CONTAINERS_STORAGE_CONF: at('storage.conf'),
  };
  const podman = (...args) => execFileSync('podman', args, { env, encoding: 'utf8', stdio: 'pipe' }).trim();
  const url = `unix://${at('podman.sock')}`;
  const service = spawn('setpriv', ['--pdeathsig', 'TERM', 'podman', 'system', 'service', '--time=0', url], {
    env,
    stdio: 'ignore',
  });
  const closed = once(service, 'close');
  const stop = async () => {
    try {
      podman('rm', '--all', '--force', '--time=0');
    } finally {
      service.kill();
      await closed;
      // The monitor of each command stays for `exit_command_delay`, and then writes to the storage.
      const processes = () => execFileSync('ps', ['-eww', '-o', 'args'], { encoding: 'utf8' });
      await vi.waitUntil(() => !processes().includes(folder), { timeout: 30_000, interval: 200 });
      rmSync(folder, { recursive: true, force: true });
    }
  };
  try {
    // Testcontainers would turn to the machine's own runtime if this one did not answer.
    await vi.waitFor(() => podman('--url', url, 'info'), { timeout: 30_000, interval: 200 });
    writeRootFileSystem(at('image'));
    execFileSync('tar', ['-cf', at('image.tar'), '-C', at('image'), '.']);
    const [command] = readFileSync(join(example, 'Dockerfile'), 'utf8').match(/^CMD .*/m);
    const path = 'ENV PATH=/usr/local/bin:/usr/bin:/bin';
    podman('import', '--change', command, '--change', path, at('image.tar'), 'localhost/baresip-ue');
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    podman,
    stop,
    env: { DOCKER_HOST: url, HOME: at('home') },
    containers: () => podman('ps', '--all', '--quiet').split('\n').filter(Boolean),
  };
}
