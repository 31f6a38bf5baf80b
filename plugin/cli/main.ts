#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { messageOfError } from '../../fixtures/verdict.ts';
import { type Command, USAGE_ERROR } from './command.ts';
import { ownVersion } from './versions.ts';

/** Each is loaded on use. */
const commands: Readonly<Record<string, { summary: string; load: () => Promise<Command> }>> = {
  init: {
    summary: 'Writes a configuration, an example spec and a driver to fill in',
    load: () => import('./init.ts'),
  },
  check: {
    summary: 'Judges the SIP messages in a capture or a text file',
    load: () => import('./check.ts'),
  },
  doctor: {
    summary: 'Says what is installed, what is missing and how to get it',
    load: () => import('./doctor.ts'),
  },
  lab: {
    summary: 'Runs a command in the profiles’ own network, with ESP',
    load: () => import('./lab.ts'),
  },
};

const help = [
  'Usage: vitest-ims <command> [arguments]',
  '',
  'Commands:',
  ...Object.entries(commands).map(([name, { summary }]) => `  ${name.padEnd(14)} ${summary}`),
  '',
  'Options:',
  '  -h, --help     Shows this text, or after a command its own',
  '  -v, --version  Shows the version',
].join('\n');

function refuse(reason: string, usage: string): number {
  console.error(`vitest-ims: ${reason}\n\n${usage}`);
  return USAGE_ERROR;
}

async function main(args: string[]): Promise<number> {
  const [name, ...rest] = args;
  let usage = help;
  try {
    if (name === undefined || name.startsWith('-')) {
      const options = { help: { type: 'boolean', short: 'h' }, version: { type: 'boolean', short: 'v' } } as const;
      const { values } = parseArgs({ args, options });
      if (!values.help && !values.version) return refuse('Name a command.', help);
      console.log(values.help ? help : ownVersion());
      return 0;
    }
    const command = Object.hasOwn(commands, name) ? await commands[name]?.load() : undefined;
    if (!command) return refuse(`There is no command "${name}".`, help);
    usage = command.usage;
    if (rest[0] !== '--help' && rest[0] !== '-h') return await command.run(rest);
    console.log(usage);
    return 0;
  } catch (error) {
    const isMisuse = (error as NodeJS.ErrnoException).code?.startsWith('ERR_PARSE_ARGS');
    if (isMisuse) return refuse(messageOfError(error), usage);
    console.error(`vitest-ims: ${messageOfError(error)}`);
    return 1;
  }
}

process.exitCode = await main(process.argv.slice(2));
