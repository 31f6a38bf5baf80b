import { Buffer } from 'node:buffer';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { CaptureChecker } from '../../matchers/capture/checker.ts';
import { CaptureError } from '../../matchers/capture/errors.ts';
import type { CaptureOptions } from '../../matchers/capture/options.ts';
import { utf16DecoderFor } from '../../matchers/capture/text-file.ts';
import { printable } from '../../matchers/sip/bytes.ts';
import type { Standard } from '../../matchers/trace/setting.ts';
import { chunksOf } from '../check-capture.ts';
import { JsonOutput, type Output } from './check-json.ts';
import { TextOutput } from './check-text.ts';
import { USAGE_ERROR } from './command.ts';

export const usage = [
  'Usage: vitest-ims check FILE [options]',
  '',
  'Judges what the UEs sent in a pcap, a pcapng or a text file of SIP messages. A FILE of - is standard input.',
  '',
  'Options:',
  '  --ue ADDRESS[:PORT]  Judges this UE alone. May be repeated. By default the UEs are found',
  '  --standard ims|sip   sip leaves out what only 3GPP demands. The default is ims',
  '  --esp-keys FILE      Opens ESP with the keys in a file of Wireshark’s esp_sa format',
  '  --k HEX              Opens ESP and verifies AKA with the subscriber’s K, and one of:',
  '  --op HEX, --opc HEX',
  '  --json               Prints every message of the UEs with its findings, as JSON',
  '',
  'Exits with 0 if no MUST is broken, 1 if one is, and 2 if the input is of no use.',
].join('\n');

const text = { type: 'string' } as const;
const flags = {
  ue: { type: 'string', multiple: true },
  json: { type: 'boolean' },
  standard: text,
  'esp-keys': text,
  k: text,
  op: text,
  opc: text,
} as const;

async function readText(file: string): Promise<string> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of chunksOf(file)) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  return (utf16DecoderFor(bytes) ?? new TextDecoder()).decode(bytes);
}

/** The exit code is still due when the reader has had enough, as `head` does. */
async function print(output: string): Promise<void> {
  if (output === '' || !process.stdout.writable || process.stdout.write(output)) return;
  await once(process.stdout, 'drain').catch(() => {});
}

async function judge(file: string, options: CaptureOptions, output: Output): Promise<number> {
  const checker = new CaptureChecker(options, output);
  try {
    for await (const chunk of file === '-' ? process.stdin : chunksOf(file)) {
      checker.push(chunk);
      await print(output.take());
    }
    checker.end();
    await print(output.finish(checker.warnings));
    return output.passes ? 0 : 1;
  } finally {
    for (const warning of checker.warnings) console.error(`Warning: ${warning}`);
  }
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: flags, allowPositionals: true });
  const { ue, json, standard, k, op, opc, 'esp-keys': keyFile } = values;
  const [file] = positionals;
  if (file === undefined || positionals.length > 1) {
    console.error(`vitest-ims: Name one file.\n\n${usage}`);
    return USAGE_ERROR;
  }
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  try {
    const espKeys = keyFile === undefined ? undefined : await readText(keyFile);
    const options = { ue, standard: standard as Standard | undefined, subscriber: { k, op, opc }, espKeys };
    return await judge(file, options, json ? new JsonOutput() : new TextOutput());
  } catch (error) {
    if (!(error instanceof CaptureError)) throw error;
    console.error(`vitest-ims: ${printable(error.message)}`);
    return USAGE_ERROR;
  }
}
