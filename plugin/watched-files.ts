import { existsSync, realpathSync, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import type { TestProject } from 'vitest/node';

const IN_PACKAGES = '**/node_modules/**';

/** A path as Vite writes it. */
export function slashed(path: string): string {
  return path.replaceAll(sep, '/');
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The files that an entry of the option `watch` names now. It is a file, a folder, or else a glob. */
export function filesNamedBy(entry: string, root: string): string[] {
  const path = resolve(root, entry);
  if (isFolder(path)) return globSync('**', { cwd: path, absolute: true, ignore: IN_PACKAGES });
  if (existsSync(path)) return [slashed(path)];
  return globSync(entry, { cwd: root, absolute: true, ignore: entry.includes('node_modules') ? [] : IN_PACKAGES });
}

/** These modules and all that they import, as far as the projects have loaded them. Installed packages are left out. */
export function sourcesOf(modules: readonly string[], projects: readonly TestProject[]): Set<string> {
  const graphs = projects.flatMap(({ vite }) => Object.values(vite.environments).map(({ moduleGraph }) => moduleGraph));
  const sources = new Set(modules.map((path) => slashed(existsSync(path) ? realpathSync(path) : path)));
  for (const source of sources) {
    const nodes = graphs.flatMap((graph) => [...(graph.getModulesByFile(source) ?? [])]);
    for (const { file } of nodes.flatMap(({ importedModules }) => [...importedModules])) {
      if (file && !file.includes('/node_modules/')) sources.add(file);
    }
  }
  return sources;
}
