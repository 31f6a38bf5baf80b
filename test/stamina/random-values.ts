/** The tags, branches, nonces, Call-IDs and SPIs in SIP text or in a capture of it, in order. Ports are the system's. */
export function randomValuesIn(bytes) {
  const text = Buffer.from(bytes).toString('latin1');
  return text.match(/(?:\btag=|branch=|c?nonce="|spi-[cs]=|Call-ID: )[\w+/=.@-]+/g) ?? [];
}
