import { contrast, expect, type ProfileBody, type Rule, rule, unchecked } from 'vitest-ims';
import { authenticate, hasRegEvent, serveSubscription, startRegistration } from './registration.ts';

interface Algorithms {
  readonly alg: string;
  readonly ealg: string;
}

function offers({ alg, ealg }: Algorithms): Rule {
  return rule({
    id: 'security-client-offers-algorithms',
    level: 'must',
    summary: 'Security-Client offers the pair of algorithms under test (TS 33.203 §7.1).',
    judge: ({ message }) => {
      const offered = message
        .parameterised('security-client')
        .map(({ params }) => `${params.get('alg')} with ${params.get('ealg') ?? 'null'}`.toLowerCase());
      return offered.includes(`${alg} with ${ealg}`) || contrast(`${alg} with ${ealg}`, offered);
    },
  });
}

const services = {
  alg: { name: 'integrity', tag: 'TS33203-6.3-3' },
  ealg: { name: 'confidentiality', tag: 'TS33203-6.2-3' },
} as const;

function protects(kind: keyof Algorithms, due: Algorithms): Rule {
  const { name, tag } = services[kind];
  return rule({
    id: `esp-${name}`,
    tags: [tag, 'TS33203-7.2-8'],
    level: 'must',
    summary: `From the answer to the challenge on, ESP guards the ${name} of each message with the agreed algorithm.`,
    needs: ['wire'],
    judge: ({ wire: { protection } }) => {
      if (protection.kind !== 'esp') return contrast(`ESP with ${due[kind]}`, 'no ESP');
      const used = protection[kind];
      if (used === undefined) return unchecked('The algorithms of the packet are not known.');
      return used === due[kind] || contrast(due[kind], used);
    },
  });
}

/** A registration and its subscription, with a P-CSCF that has only this pair of algorithms. */
export function registersUnder(algorithms: Algorithms): ProfileBody {
  const protection = [protects('alg', algorithms), protects('ealg', algorithms)];
  return async (parties) => {
    const register = await startRegistration(parties);
    expect(register).toConformTo('generic_REGISTER');
    expect(register).toConformTo(offers(algorithms));

    const { answer } = await authenticate(parties, register, { algorithms });
    expect(answer).toConformTo(protection);

    if (!hasRegEvent(parties)) return;
    const subscribe = await parties.core.receive('SUBSCRIBE');
    expect(subscribe).toConformTo(protection);
    expect(await serveSubscription(parties, subscribe)).toConformTo(protection);
  };
}
