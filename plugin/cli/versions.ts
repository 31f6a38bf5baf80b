import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = dirname(fileURLToPath(import.meta.url));

/** The version in the nearest such manifest, from `folder` upwards. */
function versionIn(manifest: string, folder: string): string | undefined {
  const path = join(folder, manifest);
  const version: string | undefined = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).version : undefined;
  return version ?? (dirname(folder) === folder ? undefined : versionIn(manifest, dirname(folder)));
}

export function ownVersion(): string {
  return versionIn('package.json', here) ?? 'unknown';
}

/** The version of a package that the project in the working folder has installed. */
export function installedVersion(name: string): string | undefined {
  return versionIn(join('node_modules', name, 'package.json'), process.cwd());
}
