// Projects that depend on the built package, as a user's do. Its dependencies are linked from this checkout.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { folderWith, root } from './project.ts';

/** Builds the package once for the calling file, and returns a maker of projects that have it installed. */
export function useBuiltPackage() {
  let built;
  beforeAll(() => {
    built = mkdtempSync(join(tmpdir(), 'ims-built-'));
    execFileSync(process.execPath, [join(root, 'scripts/build.mjs'), 'all', join(built, 'dist')], { stdio: 'inherit' });
    cpSync(join(root, 'package.json'), join(built, 'package.json'));
  }, 180_000);
  afterAll(() => rmSync(built, { recursive: true, force: true }));

  return (files) => {
    const folder = folderWith(files);
    cpSync(built, join(folder, 'node_modules/vitest-ims'), { recursive: true });
    for (const name of readdirSync(join(root, 'node_modules')).filter((name) => !name.startsWith('.'))) {
      symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name));
    }
    return folder;
  };
}
