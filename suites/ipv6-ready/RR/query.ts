import type { Message } from 'vitest-ims';
import type { Parties } from '../steps/calls.ts';

/** The user asks what the far party can do. Gives that OPTIONS, and never a keep-alive. Needs `sendOptions`. */
export async function queryRemote({ core, ue }: Parties): Promise<Message> {
  await ue.sendOptions(core.remote.uri);
  return core.receive('OPTIONS', { where: ({ uri, to }) => !!(uri?.user ?? to?.uri.user) });
}
