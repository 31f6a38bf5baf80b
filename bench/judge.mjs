import assert from 'node:assert/strict';
import Parser from 'jssip/lib/Parser.js';
import { importBuilt } from './built.mjs';
import { rateRow, ratesOf } from './side-by-side.mjs';
import { inManyCalls, outgoingCall } from './traffic.mjs';

const { check } = await importBuilt('matchers/index.js');

async function rowsFor(auth, name) {
  const { registration, call } = await outgoingCall(auth);
  const invites = inManyCalls(call[0]).map(String);
  const after = registration.map(({ from, message }) => ({ from, text: String(message) }));
  const alone = (text) => assert(check(text, 'generic_INVITE').pass);
  const withHistory = (text) => assert(check(text, 'generic_INVITE', { after }).pass);
  const theirs = (text) => assert(Parser.parseMessage(text, {}));
  const [aloneRate, historyRate, theirRate] = ratesOf(invites, alone, withHistory, theirs);

  const work = `Parsing a UE’s INVITE (${name}) and judging it by \`generic_INVITE\``;
  const history = `The same, and reading the ${after.length} messages of its registration each time`;
  return [
    rateRow({ work, beside: 'JsSIP only parsing it', least: 3 }, [aloneRate, theirRate]),
    rateRow({ work: history, beside: 'JsSIP only parsing the INVITE' }, [historyRate, theirRate]),
  ];
}

export default async function () {
  return [...(await rowsFor('digest', 'digest')), ...(await rowsFor('aka', 'AKA'))];
}
