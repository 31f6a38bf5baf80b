import type { Buffer } from 'node:buffer';
import { unprotected, type Wire } from '../trace/packet.ts';
import { addressText } from './ip.ts';
import { pduPortTypes, pduTags } from './numbers.ts';

export interface ExportedPdu {
  readonly dissector: string;
  readonly wire: Wire | undefined;
  readonly payload: Buffer;
}

/** Reads a record of Wireshark's "Export PDUs to File", which is also how it saves what it has decrypted. */
export function readExportedPdu(bytes: Buffer): ExportedPdu {
  const values = new Map<number, Buffer>();
  let at = 0;
  for (let tag = -1; tag !== 0 && at + 4 <= bytes.length; ) {
    tag = bytes.readUInt16BE(at);
    const end = at + 4 + bytes.readUInt16BE(at + 2);
    values.set(tag, bytes.subarray(at + 4, end));
    at = end;
  }
  const number = (tag: number): number => (values.get(tag)?.length === 4 ? (values.get(tag)?.readUInt32BE() ?? 0) : 0);
  const source = values.get(pduTags.source4) ?? values.get(pduTags.source6);
  const destination = values.get(pduTags.destination4) ?? values.get(pduTags.destination6);
  const wire: Wire | undefined = source &&
    destination && {
      transport: number(pduTags.portType) === pduPortTypes.udp ? 'udp' : 'tcp',
      source: { address: addressText(source), port: number(pduTags.sourcePort) },
      destination: { address: addressText(destination), port: number(pduTags.destinationPort) },
      protection: unprotected,
    };
  const dissector = values.get(pduTags.dissector)?.toString('latin1').replaceAll('\0', '') ?? '';
  return { dissector, wire, payload: bytes.subarray(at) };
}
