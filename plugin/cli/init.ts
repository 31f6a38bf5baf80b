import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOfError } from '../../fixtures/verdict.ts';
import { configTemplate, driverTemplate, pluginImport, specTemplate } from './init-templates.ts';
import { installedVersion } from './versions.ts';

export const usage = `Usage: vitest-ims init

Writes a Vitest configuration, an example spec and a driver to fill in, into the working folder.
It changes no file that exists. Where there is a configuration already, it prints the lines to add.`;

/** In the order in which Vitest looks for them. */
const configNames = ['vitest', 'vite'].flatMap((tool) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `${tool}.config.${extension}`),
);

/** Vitest looks in the folders above too, so a new file would shadow a configuration there as well. */
function configFrom(folder: string): string | undefined {
  const found = configNames.map((name) => join(folder, name)).find((path) => existsSync(path));
  return found ?? (dirname(folder) === folder ? undefined : configFrom(dirname(folder)));
}

function isModulePackage(folder: string): boolean {
  const path = join(folder, 'package.json');
  if (!existsSync(path)) return dirname(folder) !== folder && isModulePackage(dirname(folder));
  try {
    return JSON.parse(readFileSync(path, 'utf8').trim()).type === 'module';
  } catch (error) {
    throw new Error(`${path} could not be read, so nothing was written: ${messageOfError(error)}`);
  }
}

/** Gives the line that reports it. */
function create(path: string, text: string): string {
  try {
    writeFileSync(path, text, { flag: 'wx' });
    return `  wrote  ${path}`;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return `  kept   ${path}`;
    throw error;
  }
}

function stepsToExtend(config: string, spec: string): string[] {
  const text = readFileSync(config, 'utf8');
  if (text.includes('vitest-ims/plugin')) return [];
  const name = relative('.', config);
  const mayBeCommonJs = /\.c[jt]s$/.test(name) || (!/\.m[jt]s$/.test(name) && !isModulePackage(dirname(config)));
  const moduleName = name.replace(/c?([jt]s)$/, 'm$1');
  const place = /\bplugins\s*:/.test(text) ? 'and this to its `plugins`:' : 'and this beside `test`, at the top level:';
  const entry = /\bplugins\s*:/.test(text) ? "ims({ ue: 'reference' })," : "plugins: [ims({ ue: 'reference' })],";
  return [
    ...(mayBeCommonJs
      ? [`Rename ${name} to ${moduleName}, in import and export syntax: the plugin is an ES module.`]
      : []),
    `Add this import to ${mayBeCommonJs ? moduleName : name}:\n\n  ${pluginImport}\n\n${place}\n\n  ${entry}\n`,
    ...(/\bprojects\s*:/.test(text)
      ? [`Add a project for your own specs to \`test.projects\`:\n\n  ${specProject(spec)}\n`]
      : /\binclude\s*:/.test(text)
        ? [`See that \`test.include\`, if you set it, matches ${spec}.`]
        : []),
  ];
}

function specProject(spec: string): string {
  return `{ extends: true, test: { name: 'my-profiles', include: ['${spec.replace('example', '**/*')}'] } },`;
}

export async function run(args: string[]): Promise<number> {
  parseArgs({ args });
  // The package is ESM, and so must be what imports it.
  const extension = isModulePackage(process.cwd()) ? 'ts' : 'mts';
  const [spec, driver] = [`ims/example.spec.${extension}`, `ims/ue.${extension}`];
  const config = configFrom(process.cwd());
  const steps = [
    ...(installedVersion('vitest') ? [] : ['Install Vitest: npm install --save-dev vitest@4']),
    ...(config ? stepsToExtend(config, spec) : []),
    'Run the bundled suites and the example on the built-in reference UE: npx vitest run',
    `Fill in ${driver}, and run them on your own UE: IMS_UE=./${driver} npx vitest run`,
    'Open ims-report/index.html, and add ims-report/ to .gitignore.',
  ];

  mkdirSync('ims', { recursive: true });
  console.log(
    config ? `  kept   ${relative('.', config)}` : create(`vitest.config.${extension}`, configTemplate(driver)),
  );
  console.log(create(spec, specTemplate));
  console.log(create(driver, driverTemplate(driver)));
  const numbered = steps.map((step, index) => `  ${index + 1}. ${step.replace(/\n(?=.)/g, '\n     ')}`);
  console.log(['', 'Next:', ...numbered].join('\n'));
  return 0;
}
