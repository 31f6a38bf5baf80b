import { type Rule, rule } from './rule.ts';
import { contrast, type Verdict } from './verdict.ts';

function kind(judge: Rule['judge']): Rule {
  return rule({
    id: 'message-kind',
    level: 'must',
    summary: 'The message is of the kind that the generic check is for.',
    judge,
  });
}

export function isRequest(method: string): Rule {
  return kind(({ message }) => message.method === method || contrast(method, message.label));
}

/** A response with a status from `lowest` to `highest`, to a request of that method if one is given. */
export function isResponse(lowest: number, highest: number, method?: string): Rule {
  const expected = `${lowest}${highest > lowest ? ` to ${highest}` : ''}${method ? ` for ${method}` : ''}`;
  return kind(({ message, request }): Verdict => {
    const { status, label, cseq } = message;
    if (status === undefined) return contrast(expected, label);
    const answered = request?.method ?? cseq?.method;
    const fits = status >= lowest && status <= highest && (method === undefined || method === answered);
    return fits || contrast(expected, `${label} for ${answered ?? 'no method'}`);
  });
}

/** The ACK for a 2xx, or the ACK for a failure. Only the response tells them apart. */
export function isAckFor(outcome: '2xx' | 'failure'): Rule {
  return kind(({ message, acknowledgedResponse: response }) => {
    if (message.method !== 'ACK') return contrast('ACK', message.label);
    const fits = !response || (response.status as number) < 300 === (outcome === '2xx');
    return fits || contrast(`the ACK for a ${outcome} response`, `the ACK for ${response.label}`);
  });
}
