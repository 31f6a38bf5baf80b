// Ways to see that the UE has let go of something: a dialog, its SAs, or the wish to register.
import type { Message, Window } from 'vitest-ims';
import type { Parties } from '../steps/calls.ts';

/** Every response that a request of the core draws within the UE's patience. */
export function responsesTo({ core, ue }: Parties, request: Message): Promise<Window> {
  return core.listen(ue.declaration.patience, request);
}

/** Those of the responses that show that the UE took the request up. */
export function acceptances(responses: Window): Window {
  const messages = responses.messages.filter(({ status = 0 }) => status < 300);
  return { ...responses, subject: `1xx or 2xx ${responses.subject}`, messages };
}

function isNewRequest(message: Message, methods: readonly string[]): boolean {
  // A SUBSCRIBE to another package is side traffic.
  return methods.includes(message.method ?? '') && !message.entry?.original && (message.event ?? 'reg') === 'reg';
}

/** The requests of these methods that come within `seconds`, without retransmissions. */
export async function newRequests({ core }: Parties, seconds: number, ...methods: string[]): Promise<Window> {
  const heard = await core.listen(seconds, (message) => isNewRequest(message, methods));
  return { ...heard, subject: `new ${methods.join(' or ')}` };
}

/** The UE's requests of this method from `mark` until now, also those that the core has answered by itself. */
export async function requestsSince(parties: Parties, mark: Message, method: string): Promise<Window> {
  const messages = parties.core.trace.entries
    .slice(mark.entry?.index)
    .flatMap(({ from, message }) => (from === 'ue' && message && isNewRequest(message, [method]) ? [message] : []));
  return { ...(await newRequests(parties, 0, method)), start: mark.time ?? 0, messages };
}
