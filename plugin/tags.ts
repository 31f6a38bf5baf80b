import type { ProfileDefinition, Variant } from './definition.ts';

/** What `--tags-filter` can select. */
export const tagDescriptions: Readonly<Record<string, string>> = {
  'ipv6-ready': 'The IPv6 Ready IMS UE profiles',
  '3gpp': 'Test cases of 3GPP TS 34.229-1',
  RG: 'Registration',
  SE: 'Sessions',
  SD: 'Session descriptions',
  OP: 'OPTIONS',
  TM: 'Timers',
  SR: 'Responses that the UE sends',
  RR: 'Responses that the UE receives',
  aka: 'With AKA',
  digest: 'With SIP digest',
  sip: 'What a plain SIP UE can run',
  ims: 'What only 3GPP demands',
};

function ipv6ReadyGroup(id: string): string | undefined {
  const group = /^UE-([A-Z]{2})-B-\d/.exec(id)?.[1];
  return group && Object.hasOwn(tagDescriptions, group) ? group : undefined;
}

/** Where a report lists a profile. */
export function groupOf({ id, tags }: ProfileDefinition): string {
  return ipv6ReadyGroup(id) ?? (tags?.includes('3gpp') ? '3gpp' : 'other');
}

export function tagsOf({ definition, auth }: Variant): string[] {
  const { id, needs = [], tags = [] } = definition;
  const group = ipv6ReadyGroup(id);
  return [
    ...(group ? ['ipv6-ready', group] : []),
    ...(auth ? [auth] : []),
    needs.includes('ims') ? 'ims' : 'sip',
    ...tags,
  ];
}
