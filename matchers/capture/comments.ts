// What our own files say in their comments, for people in Wireshark and for `check` alike. docs/captures.md has the format.
import { printable } from '../sip/bytes.ts';
import { type Side, type Transport, transports } from '../trace/packet.ts';
import { features, type Setting } from '../trace/setting.ts';
import type { Entry } from '../trace/trace.ts';

const VERSION = 1;
const PREFIX = 'vitest-ims ';
const ON_PROTECTED_PORTS = ', between protected ports';

/** What a packet cannot show of itself. */
export interface PacketNote {
  readonly from: Side;
  readonly transport: Transport;
  readonly onProtectedPorts: boolean;
}

export function writePacketComment({ from, wire, remark }: Entry): string {
  const { transport = 'udp', protection } = wire ?? {};
  const ports = protection?.kind === 'ports' ? ON_PROTECTED_PORTS : '';
  const sentences = [
    `From the ${from === 'ue' ? 'UE' : 'network'} over ${transport.toUpperCase()}${ports}.`,
    transport !== 'udp' && transport !== 'tcp' && 'Written as the plain SIP that the connection carried.',
    remark && printable([remark.label, remark.reason].filter(Boolean).join(': ').slice(0, 500)),
  ];
  return sentences.filter(Boolean).join(' ');
}

export function readPacketComment(comment: string): PacketNote | undefined {
  const [, side, name, ports] = /^From the (UE|network) over ([A-Z]+)([^.]*)\./.exec(comment) ?? [];
  const transport = transports.find((each) => each === name?.toLowerCase());
  const from = side === 'UE' ? 'ue' : 'network';
  return transport && { from, transport, onProtectedPorts: ports === ON_PROTECTED_PORTS };
}

/** The setting of the test, without its secrets. */
export function writeFileComment({ auth, standard, features, timers, proxyNames, esp, subscriber }: Setting): string {
  const { publicId, privateId, domain } = subscriber ?? {};
  const facts = { auth, standard, features, timers, proxyNames, esp, publicId, privateId, domain };
  return PREFIX + JSON.stringify({ version: VERSION, ...facts });
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? { ...value } : {};
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** Undefined unless we wrote the file, in this version. */
export function readFileComment(comment: string): Setting | undefined {
  let facts: Record<string, unknown>;
  try {
    facts = comment.startsWith(PREFIX) ? fieldsOf(JSON.parse(comment.slice(PREFIX.length))) : {};
  } catch {
    return undefined;
  }
  if (facts.version !== VERSION) return undefined;
  const { t1, t2, t4 } = fieldsOf(facts.timers);
  const { features: declared, proxyNames } = facts;
  return {
    auth: facts.auth === 'aka' || facts.auth === 'digest' ? facts.auth : undefined,
    standard: facts.standard === 'sip' ? 'sip' : 'ims',
    features: Array.isArray(declared) ? features.filter((each) => declared.includes(each)) : undefined,
    timers: typeof t1 === 'number' && typeof t2 === 'number' && typeof t4 === 'number' ? { t1, t2, t4 } : undefined,
    proxyNames: Array.isArray(proxyNames) ? proxyNames.flatMap((name) => textOf(name) ?? []) : undefined,
    esp: facts.esp === true,
    subscriber: { publicId: textOf(facts.publicId), privateId: textOf(facts.privateId), domain: textOf(facts.domain) },
  };
}
