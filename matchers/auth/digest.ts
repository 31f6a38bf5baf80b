import { createHash } from 'node:crypto';
import type { AuthField } from '../sip/fields.ts';

export interface DigestInput {
  /** MD5 when absent. */
  readonly algorithm?: string | undefined;
  readonly username: string;
  readonly realm: string;
  /** For AKA this is RES, as raw bytes (RFC 3310 §3.3). */
  readonly password: string | Uint8Array;
  /** '' gives `rspauth` (RFC 2617 §3.2.3). */
  readonly method: string;
  readonly uri: string;
  readonly nonce: string;
  readonly qop?: string | undefined;
  readonly nc?: string | undefined;
  readonly cnonce?: string | undefined;
  /** Counts under `qop=auth-int` only. */
  readonly body?: Uint8Array | undefined;
}

function hashName(algorithm: string): string {
  if (algorithm.includes('sha-512-256')) return 'sha512-256';
  return algorithm.includes('sha-256') ? 'sha256' : 'md5';
}

/** The `response` of RFC 2617 §3.2.2, with the hashes that RFC 8760 adds. */
export function digestResponse(input: DigestInput): string {
  const { username, realm, password, method, uri, nonce, qop, nc = '', cnonce = '' } = input;
  const algorithm = input.algorithm?.toLowerCase() ?? 'md5';
  const hash = (...parts: (string | Uint8Array)[]): string =>
    parts.reduce((state, part) => state.update(part), createHash(hashName(algorithm))).digest('hex');

  const secret = hash(`${username}:${realm}:`, password);
  const a1 = algorithm.endsWith('-sess') ? hash(`${secret}:${nonce}:${cnonce}`) : secret;
  const a2 = hash(qop === 'auth-int' ? `${method}:${uri}:${hash(input.body ?? '')}` : `${method}:${uri}`);
  return hash(qop ? `${a1}:${nonce}:${nc}:${cnonce}:${qop}:${a2}` : `${a1}:${nonce}:${a2}`);
}

/** The `response` that the credentials' own parameters call for, given the password. */
export function expectedResponse(
  { params }: AuthField,
  method: string,
  password: string | Uint8Array,
  body?: Uint8Array,
): string {
  return digestResponse({
    algorithm: params.get('algorithm'),
    username: params.get('username') ?? '',
    realm: params.get('realm') ?? '',
    uri: params.get('uri') ?? '',
    nonce: params.get('nonce') ?? '',
    qop: params.get('qop'),
    nc: params.get('nc'),
    cnonce: params.get('cnonce'),
    method,
    password,
    body,
  });
}

export function verifyDigest(
  credentials: AuthField,
  method: string,
  password: string | Uint8Array,
  body?: Uint8Array,
): boolean {
  return credentials.params.get('response')?.toLowerCase() === expectedResponse(credentials, method, password, body);
}
