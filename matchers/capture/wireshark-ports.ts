// Wireshark finds SIP on any port that it gives to no other protocol. These are the ports that it does give away,
// from `tshark -G decodes` in 4.0, for the stretches in which SIP is common. All other ports count as taken.
const stretches = [
  [5060, 5099],
  [10_001, 11_200],
  [32_768, 65_535],
] as const;

const taken = new Set([
  5061, 5066, 5072, 5084, 5094, 10253, 10288, 10500, 34962, 34980, 37008, 41170, 44321, 44322, 44818, 45564, 47000,
  47808, 48049, 48898, 49999, 54328, 56000, 56001, 56500, 56501, 57000, 57001, 57032, 57033, 57500, 57501, 57532, 57533,
  59000, 59001, 59032, 59033, 59500, 59501, 59532, 59533, 60001,
]);

export function isFreeForSip(port: number): boolean {
  return !taken.has(port) && stretches.some(([first, last]) => port >= first && port <= last);
}
