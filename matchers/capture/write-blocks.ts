import { Buffer } from 'node:buffer';
import { BYTE_ORDER_MAGIC, blockOptions, blocks } from './numbers.ts';

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [i, value] of values.entries()) bytes.writeUInt32LE(value, 4 * i);
  return bytes;
}

export function padded(bytes: Uint8Array): Buffer {
  return Buffer.concat([bytes], (bytes.length + 3) & ~3);
}

function option(code: number, text: string): Buffer {
  const value = Buffer.from(text).subarray(0, 0xffff);
  return Buffer.concat([words(code + value.length * 0x10000), padded(value)]);
}

const endOfOptions = words(0);

function block(type: number, ...parts: Uint8Array[]): Buffer {
  const length = parts.reduce((sum, part) => sum + part.length, 12);
  return Buffer.concat([words(type, length), ...parts, words(length)]);
}

export function sectionBlock(comment: string): Buffer {
  const options = [option(blockOptions.comment, comment), option(blockOptions.application, 'vitest-ims')];
  return block(blocks.section, words(BYTE_ORDER_MAGIC, 1, 0xffffffff, 0xffffffff), ...options, endOfOptions);
}

export function interfaceBlock(link: number): Buffer {
  return block(blocks.interface, words(link, 0));
}

/** `index` counts the interface blocks of the section from 0. */
export function packetBlock(index: number, time: number, bytes: Uint8Array, comment?: string): Buffer {
  const microseconds = Math.max(0, Math.round(time * 1e6));
  const head = words(index, Math.floor(microseconds / 2 ** 32), microseconds % 2 ** 32, bytes.length, bytes.length);
  const options = comment ? [option(blockOptions.comment, comment), endOfOptions] : [];
  return block(blocks.packet, head, padded(bytes), ...options);
}
