const compactForms = new Map(
  Object.entries({
    a: 'accept-contact',
    b: 'referred-by',
    c: 'content-type',
    d: 'request-disposition',
    e: 'content-encoding',
    f: 'from',
    i: 'call-id',
    j: 'reject-contact',
    k: 'supported',
    l: 'content-length',
    m: 'contact',
    o: 'event',
    r: 'refer-to',
    s: 'subject',
    t: 'to',
    u: 'allow-events',
    v: 'via',
    x: 'session-expires',
    y: 'identity',
  }),
);

/** RFC 3261 §7.3.1: in these a comma does not start another value. */
const unsplittable = new Set([
  'authorization',
  'call-id',
  'date',
  'organization',
  'proxy-authenticate',
  'proxy-authorization',
  'retry-after',
  'server',
  'subject',
  'user-agent',
  'www-authenticate',
]);

/** Rows of these names share one key, which need not be made for each and compares at once. */
const usualKeys = new Map(
  Object.entries({
    Accept: 'accept',
    Allow: 'allow',
    'Allow-Events': 'allow-events',
    Authorization: 'authorization',
    'Call-ID': 'call-id',
    Contact: 'contact',
    'Content-Encoding': 'content-encoding',
    'Content-Length': 'content-length',
    'Content-Type': 'content-type',
    CSeq: 'cseq',
    From: 'from',
    'Max-Forwards': 'max-forwards',
    'Proxy-Require': 'proxy-require',
    'Record-Route': 'record-route',
    Require: 'require',
    Route: 'route',
    'Security-Client': 'security-client',
    'Security-Verify': 'security-verify',
    Supported: 'supported',
    To: 'to',
    'User-Agent': 'user-agent',
    Via: 'via',
  }).flatMap(([name, key]) => [[name, key] as const, [key, key] as const]),
);

/** The one spelling of a header's name: its long form, in lower case. */
export function headerKey(name: string): string {
  const usual = usualKeys.get(name);
  if (usual) return usual;
  const lower = name.toLowerCase();
  return lower.length === 1 ? (compactForms.get(lower) ?? lower) : lower;
}

export function splitsAtCommas(key: string): boolean {
  return !unsplittable.has(key);
}
