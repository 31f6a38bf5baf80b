import { printable } from '../sip/bytes.ts';
import { isIpAddress } from '../sip/host.ts';
import type { Finding } from '../trace/finding.ts';
import type { Exchanged } from './checker.ts';
import type { Ruling } from './judge.ts';

/** Of what `check --json` prints. */
export const RESULT_VERSION = 1;

/** One message of a UE, judged. */
export interface CheckedMessage {
  /** The IP address of the UE. Null for text that does not show it. */
  readonly source: string | null;
  readonly startLine: string;
  readonly generic: string;
  readonly findings: Finding[];
  /** In a capture: the number of the packet that completed it, and the seconds since the first packet. */
  readonly packet?: number | undefined;
  readonly time?: number | undefined;
  /** In text: the line on which it starts. */
  readonly line?: number | undefined;
}

export interface CaptureResult {
  readonly version: typeof RESULT_VERSION;
  readonly messages: CheckedMessage[];
  /** What was left out or assumed. */
  readonly warnings: string[];
  /** Whether no MUST is broken. */
  readonly pass: boolean;
}

export function checkedMessage(
  { ue: { host }, message, place }: Exchanged,
  { generic, findings }: Ruling,
): CheckedMessage {
  const { packet, time, line } = place;
  const source = host && isIpAddress(host) ? host : null;
  return { source, startLine: printable(message.startLine), generic, findings, packet, time, line };
}

export function breaksMust({ findings }: Pick<Ruling, 'findings'>): boolean {
  return findings.some(({ outcome, level }) => outcome === 'broken' && level === 'must');
}
