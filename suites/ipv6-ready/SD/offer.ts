import type { SendOptions } from 'vitest-ims';

/** Changes the core's own offer, which has an address and a port that the UE can reach. */
export function changedOffer(change: (offer: string) => string): SendOptions {
  return { edit: (draft) => draft.setBody('application/sdp', change(new TextDecoder().decode(draft.body))) };
}
