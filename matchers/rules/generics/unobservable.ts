/** The requirement tags that no rule enforces, each with the reason why the wire cannot show a breach. */
export const unobservable: Readonly<Record<string, string>> = {
  'TS24229-5.1-379':
    'It says which identity the UE takes as its own when it sends no P-Preferred-Identity. The P-CSCF asserts that identity, and From may hold anything.',
  'RFC4566-5.3-4':
    'Only the UE knows whether its session has a meaningful name, and RFC 3264 §5 recommends a dash where this asks for a space.',
};
