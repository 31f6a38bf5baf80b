import assert from 'node:assert/strict';
import sip from 'sip';
import { importBuilt } from './built.mjs';
import { rateRow, ratesOf } from './side-by-side.mjs';
import { incomingCall, inManyCalls } from './traffic.mjs';

const { parse } = await importBuilt('matchers/index.js');

/** We decode a header on first use, so this asks for all that `sip` decodes in this message. */
function ours(bytes) {
  const message = parse(bytes);
  const { vias, recordRoutes, from, to, contacts, cseq, bodyText } = message;
  return { vias, recordRoutes, from, to, contacts, cseq, bodyText, length: message.integer('content-length') };
}

export default async function () {
  const invites = inManyCalls((await incomingCall('digest')).call[0]);
  const [mine, { headers }] = [ours(invites[0]), sip.parse(invites[0])];
  assert.deepEqual([mine.from.tag, mine.cseq.number], [headers.from.params.tag, headers.cseq.seq]);
  const work = 'Parsing the INVITE of UE-SR-B-10-DIP, with the headers decoded that the peer decodes';
  return [rateRow({ work, beside: 'npm’s `sip`', least: 1 }, ratesOf(invites, ours, sip.parse))];
}
