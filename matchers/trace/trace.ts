import { isMessage, type Message } from '../sip/message.ts';
import { tryParse } from '../sip/parse.ts';
import type { Finding, Judgement } from './finding.ts';
import type { EspKeys, Frame, Packet } from './packet.ts';
import type { Setting } from './setting.ts';

/** A packet that is not a SIP message. */
export interface Remark {
  /** `garbage` could not be read, `dropped` was refused below SIP, and `service` belongs to another protocol. */
  readonly kind: 'garbage' | 'dropped' | 'service';
  /** A few words for the ladder. */
  readonly label: string;
  readonly reason?: string;
}

export interface Entry extends Packet {
  readonly trace: Trace;
  readonly index: number;
  /** Either this or `remark` is present. */
  readonly message?: Message | undefined;
  readonly remark?: Remark | undefined;
  /** The earlier entry that this one retransmits. */
  readonly original?: Entry | undefined;
}

/** Names a message in a way that only its retransmissions share. */
export function retransmissionKey(from: Packet['from'], message: Message): string {
  const { topVia, callId, cseq, status, method, to } = message;
  const transaction = `${topVia?.branch} ${topVia?.host} ${topVia?.port} ${callId} ${cseq?.number} ${cseq?.method}`;
  return `${from} ${method ?? status} ${transaction} ${to?.tag} ${message.header('rseq')}`;
}

/** Every packet of one test, recorded once, and what was found in them. Rules, ladders and reports read this. */
export class Trace {
  readonly setting: Setting;
  readonly entries: Entry[] = [];
  /** How the entries that came under ESP, or that have no wire, crossed the network. A capture file holds these for them. */
  readonly frames: Frame[] = [];
  readonly espKeys: EspKeys[] = [];
  readonly judgements: Judgement[] = [];
  /** Whether the user has waived a broken rule, so that it is recorded but does not fail. */
  isWaived: (finding: Finding) => boolean = () => false;
  /** By how many seconds a time in this trace may be off, because the tester or the UE was held up. */
  uncertainty: () => number = () => 0;
  readonly #originals = new Map<string, Entry>();

  constructor(setting: Setting = {}) {
    this.setting = setting;
  }

  /** Adds a packet. Without a remark it is read as SIP, and becomes garbage if it is not. */
  record(packet: Packet, remark?: Remark): Entry {
    const { from, bytes, time, wire } = packet;
    const index = this.entries.length;
    const read = remark ? undefined : tryParse(bytes);
    let entry: Entry;
    if (isMessage(read)) {
      const key = retransmissionKey(from, read);
      entry = { from, bytes, time, wire, trace: this, index, message: read, original: this.#originals.get(key) };
      if (!entry.original) this.#originals.set(key, entry);
      read.entry = entry;
    } else {
      const garbage: Remark = { kind: 'garbage', label: 'not SIP', reason: read?.message ?? '' };
      entry = { from, bytes, time, wire, trace: this, index, remark: remark ?? garbage };
    }
    this.entries.push(entry);
    return entry;
  }

  /** Whether a finding fails the test: a broken MUST, or under `strict` a broken SHOULD, that is not waived. */
  fails(finding: Finding): boolean {
    return (
      finding.outcome === 'broken' && (finding.level === 'must' || !!this.setting.strict) && !this.isWaived(finding)
    );
  }
}
