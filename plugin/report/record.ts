import { Buffer } from 'node:buffer';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { toBuffer } from '../../matchers/sip/bytes.ts';
import type { Requirement } from '../../matchers/trace/finding.ts';
import type { EspKeys, Packet } from '../../matchers/trace/packet.ts';
import { type Remark, Trace } from '../../matchers/trace/trace.ts';
import type { Mask } from './secrets.ts';

/** What a report shows of a test beyond its result. */
export interface TestRecord {
  readonly trace: Trace;
  /** The indexes of the entries that break a rule which fails or is waived. */
  readonly faults: ReadonlySet<number>;
  /** The requirements that were checked and met. */
  readonly met: readonly Requirement[];
}

type AsText<T> = { readonly [Key in keyof T]: T[Key] extends Uint8Array ? string : T[Key] };

interface Packed {
  readonly entries: readonly AsText<Packet & { readonly remark?: Remark | undefined }>[];
  readonly frames: readonly { readonly time: number; readonly bytes: string }[];
  readonly espKeys: readonly AsText<EspKeys>[];
  readonly faults: readonly number[];
  readonly met: readonly Requirement[];
}

const toText = (bytes: Uint8Array): string => toBuffer(bytes).toString('latin1');
const toBytes = (text: string): Buffer => Buffer.from(text, 'latin1');

/**
 * One short string, with the secrets masked. It rides in the test's `meta`, because that is all that a blob report
 * carries from a shard to the merge.
 */
export function pack({ trace, faults, met }: TestRecord, mask: Mask): string {
  const packed: Packed = {
    entries: trace.entries.map(({ from, bytes, time, wire, remark }) => ({
      from,
      bytes: mask.text(toText(bytes)),
      time,
      wire,
      remark: remark && mask.data(remark),
    })),
    frames: trace.frames.map((frame) => ({ ...frame, bytes: mask.text(toText(frame.bytes)) })),
    espKeys: trace.espKeys.map((sa) => ({
      ...sa,
      integrityKey: toText(sa.integrityKey),
      encryptionKey: toText(sa.encryptionKey),
    })),
    faults: [...faults],
    met,
  };
  return deflateRawSync(JSON.stringify(packed), { level: 1 }).toString('base64');
}

export function unpack(text: string): TestRecord {
  const { entries, frames, espKeys, faults, met } = JSON.parse(
    inflateRawSync(Buffer.from(text, 'base64')).toString(),
  ) as Packed;
  const trace = new Trace();
  for (const entry of entries) trace.record({ ...entry, bytes: toBytes(entry.bytes) }, entry.remark);
  for (const frame of frames) trace.frames.push({ ...frame, bytes: toBytes(frame.bytes) });
  for (const sa of espKeys)
    trace.espKeys.push({ ...sa, integrityKey: toBytes(sa.integrityKey), encryptionKey: toBytes(sa.encryptionKey) });
  return { trace, faults: new Set(faults), met };
}
