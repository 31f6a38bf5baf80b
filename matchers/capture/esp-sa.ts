// Wireshark's table of ESP keys, the file `esp_sa` of its configuration folder.
import { Buffer } from 'node:buffer';
import { excerpt, toBuffer } from '../sip/bytes.ts';
import type { EspKeys } from '../trace/packet.ts';
import { CaptureError } from './errors.ts';

const ciphers = new Map([
  ['null', 'NULL'],
  ['aes-cbc', 'AES-CBC [RFC3602]'],
  ['des-ede3-cbc', 'TripleDES-CBC [RFC2451]'],
]);

const keySizes = new Map([
  ['aes-cbc', 16],
  ['des-ede3-cbc', 24],
]);

const macs = new Map([
  ['hmac-sha-1-96', 'HMAC-SHA-1-96 [RFC2404]'],
  ['hmac-md5-96', 'HMAC-MD5-96 [RFC2403]'],
]);

function hex(key: Uint8Array): string {
  return key.length === 0 ? '' : `0x${toBuffer(key).toString('hex')}`;
}

export function writeEspSa({ spi, source, destination, alg, ealg, integrityKey, encryptionKey }: EspKeys): string {
  const fields = [
    source.includes(':') ? 'IPv6' : 'IPv4',
    source,
    destination,
    `0x${spi.toString(16).padStart(8, '0')}`,
    ciphers.get(ealg) ?? 'NULL',
    hex(encryptionKey),
    macs.get(alg) ?? 'ANY 96 bit authentication [no checking]',
    hex(integrityKey),
  ];
  return `${fields.map((field) => `"${field}"`).join(',')}\n`;
}

function readRow(row: string, line: number): EspKeys {
  const refuse = (fault: string): never => {
    throw new CaptureError(`Line ${line} of the ESP keys ${fault}.`);
  };
  const named = (names: Map<string, string>, text: string): string =>
    [...names].find(([, name]) => name === text)?.[0] ??
    refuse(`names ${excerpt(text)}, which is not one of: ${[...names.values()].join(', ')}`);
  // As in Wireshark, a key without 0x is its own characters.
  const key = (text: string): Buffer => {
    if (!/^0x/i.test(text)) return Buffer.from(text);
    return /^0x([\da-f]{2})*$/i.test(text)
      ? Buffer.from(text.slice(2), 'hex')
      : refuse('has a key that is not hexadecimal');
  };
  const fields = row.split(',').map((field) => field.trim().replace(/^"(.*)"$/, '$1'));
  if (fields.length < 8) refuse(`has ${fields.length} of the 8 fields of Wireshark's esp_sa format`);
  const [, source = '', destination = '', spi = '', cipher = '', cipherKey = '', mac = '', macKey = ''] = fields;
  if (!/^(0x[\da-f]{1,8}|\d{1,10})$/i.test(spi)) refuse(`has the SPI ${excerpt(spi)}, which is not a number`);
  const [ealg, alg] = [named(ciphers, cipher), named(macs, mac)];
  const encryptionKey = key(cipherKey);
  const size = keySizes.get(ealg) ?? encryptionKey.length;
  if (encryptionKey.length !== size)
    refuse(`has a key of ${encryptionKey.length} bytes for ${ealg}, which takes ${size}`);
  return { spi: Number(spi), source, destination, alg, ealg, integrityKey: key(macKey), encryptionKey };
}

export function readEspSa(text: string): EspKeys[] {
  return text.split(/\r\n?|\n/).flatMap((row, i) => (/^\s*(#|$)/.test(row) ? [] : readRow(row, i + 1)));
}
