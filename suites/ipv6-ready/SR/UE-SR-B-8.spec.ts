import { contrast, profile, requirement, rule } from 'vitest-ims';
import { refusesInvite } from './refusal.ts';

const unknownExtensionGets420 = requirement({
  id: 'unknown-extension-gets-420',
  tags: [],
  level: 'must',
  summary: 'A request that requires an extension which the UE lacks is answered 420 (RFC 3261 §8.2.2.3).',
});

const extension = 'foo';

const listsExtension = rule({
  id: 'refusal-lists-unsupported',
  tags: ['RFC3261-8.2-17', 'RFC3261-21.4-9'],
  level: 'must',
  summary: 'A 420 has an Unsupported with the required extensions that the UE lacks.',
  judge: ({ message }) => message.lists('Unsupported', extension) || contrast(extension, message.header('Unsupported')),
});

profile(
  {
    id: 'UE-SR-B-8',
    auth: ['aka', 'digest'],
    title: 'The UE answers 420 to an INVITE that requires an unknown extension',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §8.2.2.3', 'RFC 3261 §21.4.15'],
  },
  refusesInvite({
    status: 420,
    requirement: unknownExtensionGets420,
    invite: { headers: { Require: extension } },
    rules: [listsExtension],
  }),
);
