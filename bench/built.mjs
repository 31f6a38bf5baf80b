import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const dist = resolve(process.env.IMS_DIST ?? fileURLToPath(new URL('../dist', import.meta.url)));

export function builtPath(file) {
  return join(dist, file);
}

export function importBuilt(file) {
  return import(pathToFileURL(builtPath(file)).href);
}
