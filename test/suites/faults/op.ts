import { answering, dropping, editing } from '../../harness/tap.ts';

const isReply = (message) => message.status === 200 && message.cseq.method === 'OPTIONS';

export default {
  'UE-OP-B-1': [
    { wrong: 'sends no OPTIONS', rule: 'expected-message', ue: () => dropping('OPTIONS') },
    {
      wrong: 'sends it without Max-Forwards',
      rule: /max-forwards|mandatory/,
      ue: () => editing('OPTIONS', (draft) => draft.remove('Max-Forwards')),
    },
  ],

  'UE-OP-B-2': [
    { wrong: 'answers 405', rule: 'expected-status', ue: () => answering(isReply, 405) },
    {
      wrong: 'adds no To tag',
      tag: 'RFC3261-8.2-43',
      ue: () => editing(isReply, (draft, { to }) => draft.set('To', `<${to.uri.text}>`)),
    },
  ],
};
