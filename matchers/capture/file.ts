import { Buffer } from 'node:buffer';
import { CaptureError, type Warn } from './errors.ts';
import { BYTE_ORDER_MAGIC, blockOptions, blocks } from './numbers.ts';

/** One packet of a capture file, from its link layer up. */
export interface Captured {
  /** Counts from 1, as in Wireshark. */
  readonly number: number;
  /** Seconds since 1970. */
  readonly time: number | undefined;
  readonly link: number;
  readonly bytes: Buffer;
  readonly comment?: string | undefined;
}

export interface FileListener {
  onPacket(packet: Captured): void;
  onFileComment(comment: string): void;
  warn: Warn;
}

interface Interface {
  readonly link: number;
  readonly ticksPerSecond: number;
  readonly offset: number;
}

/** By magic number. The last is the format of some old Linux tools, with 8 more bytes before each packet. */
const pcapKinds = new Map([
  [0xa1b2c3d4, { ticksPerSecond: 1e6, headSize: 16 }],
  [0xa1b23c4d, { ticksPerSecond: 1e9, headSize: 16 }],
  [0xa1b2cd34, { ticksPerSecond: 1e6, headSize: 24 }],
]);
const PCAP_HEADER = 24;
const LARGEST_BLOCK = 2 ** 24;

/** How many bytes `isPacketFile` needs. */
export const SIGNATURE_SIZE = 12;

export function isPacketFile(start: Buffer): boolean {
  if (start.length < 4) return false;
  return [start.readUInt32LE(0), start.readUInt32BE(0)].some(
    (magic) => magic === blocks.section || pcapKinds.has(magic),
  );
}

/** Cuts a pcap or pcapng file into packets, however its bytes arrive. Damage ends the reading, with a warning. */
export class PacketFile {
  readonly #listener: FileListener;
  #chunks: Buffer[] = [];
  #held = 0;
  /** How many bytes must be held before there is any use in looking again. */
  #wanted = SIGNATURE_SIZE;
  #isLittle = true;
  #pcapHeadSize: number | undefined;
  #interfaces: Interface[] | undefined;
  #count = 0;
  #isDamaged = false;

  constructor(listener: FileListener) {
    this.#listener = listener;
  }

  /** The packets are views of the chunk, so its bytes must not change afterwards. */
  push(chunk: Buffer): void {
    if (this.#isDamaged) return;
    this.#chunks.push(chunk);
    this.#held += chunk.length;
    if (this.#held < this.#wanted) return;
    let rest = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    for (this.#wanted = this.#sizeOfNext(rest); rest.length >= this.#wanted; this.#wanted = this.#sizeOfNext(rest)) {
      this.#read(rest.subarray(0, this.#wanted));
      rest = rest.subarray(this.#wanted);
    }
    this.#chunks = [rest];
    this.#held = rest.length;
  }

  end(): void {
    if (!this.#interfaces) throw new CaptureError('The header of the capture file is cut short or damaged.');
    if (this.#held > 0 && !this.#isDamaged) this.#listener.warn(`The file is truncated after packet ${this.#count}.`);
  }

  #u16(bytes: Buffer, at: number): number {
    return this.#isLittle ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
  }

  #u32(bytes: Buffer, at: number): number {
    return this.#isLittle ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  }

  #giveUp(): number {
    if (!this.#isDamaged)
      this.#listener.warn(`The file is damaged after packet ${this.#count}, and was read to there.`);
    this.#isDamaged = true;
    return Number.POSITIVE_INFINITY;
  }

  #sizeOfNext(bytes: Buffer): number {
    if (this.#isDamaged) return this.#giveUp();
    if (bytes.length < SIGNATURE_SIZE) return SIGNATURE_SIZE;
    if (this.#pcapHeadSize !== undefined) {
      const size = this.#u32(bytes, 8);
      return size > LARGEST_BLOCK ? this.#giveUp() : this.#pcapHeadSize + size;
    }
    if (bytes.readUInt32LE(0) === blocks.section) this.#isLittle = bytes.readUInt32LE(8) === BYTE_ORDER_MAGIC;
    else if (!this.#interfaces) return PCAP_HEADER;
    const size = this.#u32(bytes, 4);
    return size < 12 || size % 4 !== 0 || size > LARGEST_BLOCK ? this.#giveUp() : size;
  }

  #read(bytes: Buffer): void {
    if (this.#pcapHeadSize !== undefined) {
      const time = this.#u32(bytes, 0) + this.#u32(bytes, 4) / (this.#interfaces?.[0]?.ticksPerSecond ?? 1);
      this.#emit(0, time, bytes.subarray(this.#pcapHeadSize));
    } else if (!this.#interfaces && bytes.readUInt32LE(0) !== blocks.section) this.#readPcapHeader(bytes);
    else if (this.#u32(bytes, bytes.length - 4) !== bytes.length) this.#giveUp();
    else this.#readBlock(this.#u32(bytes, 0), bytes.subarray(8, -4));
  }

  #readPcapHeader(bytes: Buffer): void {
    this.#isLittle = pcapKinds.has(bytes.readUInt32LE(0));
    const kind = pcapKinds.get(this.#u32(bytes, 0));
    if (!kind) throw new CaptureError('The file is neither pcap nor pcapng.');
    this.#pcapHeadSize = kind.headSize;
    this.#interfaces = [{ link: this.#u32(bytes, 20) & 0xffff, ticksPerSecond: kind.ticksPerSecond, offset: 0 }];
  }

  #readBlock(type: number, body: Buffer): void {
    if (type === blocks.section) {
      this.#interfaces = [];
      this.#listener.onFileComment(this.#option(body, 16, blockOptions.comment)?.toString() ?? '');
    } else if (type === blocks.interface) this.#readInterface(body);
    else if (type === blocks.packet || type === blocks.obsoletePacket) this.#readPacket(type, body);
    else if (type === blocks.simplePacket && body.length >= 4) {
      this.#emit(0, undefined, body.subarray(4, 4 + this.#u32(body, 0)));
    }
  }

  #option(body: Buffer, start: number, code: number): Buffer | undefined {
    for (let at = start; at + 4 <= body.length; ) {
      const length = this.#u16(body, at + 2);
      if (this.#u16(body, at) === code) return body.subarray(at + 4, at + 4 + length);
      at += 4 + ((length + 3) & ~3);
    }
    return undefined;
  }

  #readInterface(body: Buffer): void {
    if (body.length < 8) return void this.#giveUp();
    const resolution = this.#option(body, 8, blockOptions.timeResolution)?.[0] ?? 6;
    const stated = this.#option(body, 8, blockOptions.timeOffset);
    const offset =
      stated?.length === 8 ? Number(this.#isLittle ? stated.readBigInt64LE() : stated.readBigInt64BE()) : 0;
    const ticksPerSecond = resolution & 0x80 ? 2 ** (resolution & 0x7f) : 10 ** resolution;
    this.#interfaces?.push({ link: this.#u16(body, 0), ticksPerSecond, offset });
  }

  #readPacket(type: number, body: Buffer): void {
    if (body.length < 20 || 20 + this.#u32(body, 12) > body.length) return void this.#giveUp();
    const index = type === blocks.packet ? this.#u32(body, 0) : this.#u16(body, 0);
    const end = 20 + this.#u32(body, 12);
    const { ticksPerSecond = 1, offset = 0 } = this.#interfaces?.[index] ?? {};
    const time = offset + (this.#u32(body, 4) * 2 ** 32 + this.#u32(body, 8)) / ticksPerSecond;
    const comment = this.#option(body, (end + 3) & ~3, blockOptions.comment)?.toString();
    this.#emit(index, time, body.subarray(20, end), comment);
  }

  #emit(index: number, time: number | undefined, bytes: Buffer, comment?: string): void {
    const link = this.#interfaces?.[index]?.link;
    if (link === undefined) this.#giveUp();
    else this.#listener.onPacket({ number: ++this.#count, time, link, bytes, comment });
  }
}
