import { contrast, profile, requirement, rule } from 'vitest-ims';
import { judgeRefusal } from './refusal.ts';

const registerGets405 = requirement({
  id: 'unsupported-method-gets-405',
  tags: [],
  level: 'must',
  summary: 'A request of a method that the UE knows but does not serve is answered 405 (RFC 3261 §8.2.1).',
});

const callMethods = ['INVITE', 'ACK', 'CANCEL', 'BYE'];

const listsMethods = rule({
  id: 'refusal-lists-allowed-methods',
  tags: ['RFC3261-8.2-6', 'RFC3261-21.4-4'],
  level: 'must',
  summary: 'A 405 has an Allow with the methods that the UE serves, and without the one that it refuses.',
  judge: ({ message }) => {
    const allowed = message.values('Allow');
    const isRight = callMethods.every((method) => allowed.includes(method)) && !allowed.includes('REGISTER');
    return isRight || contrast(`${callMethods.join(', ')} and no REGISTER`, allowed);
  },
});

profile(
  {
    id: 'UE-SR-B-3',
    auth: ['aka', 'digest'],
    title: 'The UE answers 405 to a REGISTER',
    references: ['TS 24.229 §A.2.1.4.1', 'RFC 3261 §8.2.1'],
  },
  async ({ core, ue }) => {
    const { accepted } = await core.preamble.register(ue);
    const { domain } = core.subscriber;

    const register = core.request('REGISTER', {
      headers: {
        To: `<${core.remote.uri}>`,
        Contact: `<${core.remote.contact}>;expires=600000`,
        Authorization: `Digest username="${core.remote.name}_private@${domain}", realm="${domain}", nonce="", uri="sip:${domain}", response=""`,
        Supported: 'path',
        Path: accepted.header('Path'),
        'P-Called-Party-ID': undefined,
      },
      edit: (draft) => draft.setUri(`sip:${domain}`),
    });
    const refusal = await core.response(register, 405, { requirement: registerGets405 });
    judgeRefusal(refusal, 'outsideDialog', [listsMethods]);
  },
);
