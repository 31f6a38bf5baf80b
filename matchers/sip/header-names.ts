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

/** The one spelling of a header's name: its long form, in lower case. */
export function headerKey(name: string): string {
  const lower = name.toLowerCase();
  return lower.length === 1 ? (compactForms.get(lower) ?? lower) : lower;
}

export function splitsAtCommas(key: string): boolean {
  return !unsplittable.has(key);
}
