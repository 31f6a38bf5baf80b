export type Side = 'ue' | 'network';

export const transports = ['udp', 'tcp', 'tls', 'ws', 'wss'] as const;
export type Transport = (typeof transports)[number];

export interface Endpoint {
  /** An IP address, without brackets. */
  readonly address: string;
  readonly port: number;
}

export type Protection =
  /** In the clear. */
  | { readonly kind: 'none' }
  /** Between the protected ports that sec-agree settled, on a network that carries no ESP. */
  | { readonly kind: 'ports' }
  /** Inside ESP. A capture may not show the algorithms. */
  | { readonly kind: 'esp'; readonly spi: number; readonly alg?: string; readonly ealg?: string };

export const unprotected: Protection = { kind: 'none' };

/** How a packet travelled. */
export interface Wire {
  readonly transport: Transport;
  readonly source: Endpoint;
  readonly destination: Endpoint;
  readonly protection: Protection;
}

/** One datagram, or one message of a stream. Pasted text has no time and no wire. */
export interface Packet {
  readonly from: Side;
  readonly bytes: Uint8Array;
  /** Seconds of protocol time since the trace began. */
  readonly time?: number | undefined;
  readonly wire?: Wire | undefined;
}

/** A whole IP packet that cannot be rebuilt from an entry of the trace, such as ESP or a router advertisement. */
export interface Frame {
  readonly time: number;
  readonly bytes: Uint8Array;
  /** How many entries the trace had when it passed, which orders it among those of the same time. */
  readonly position?: number | undefined;
}

/** One SA, with all that is needed to read its packets. */
export interface EspKeys {
  readonly spi: number;
  readonly source: string;
  readonly destination: string;
  readonly alg: string;
  readonly ealg: string;
  /** As the algorithms take them, so already expanded from IK and CK. */
  readonly integrityKey: Uint8Array;
  readonly encryptionKey: Uint8Array;
}
