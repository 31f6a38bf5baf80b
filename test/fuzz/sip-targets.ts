import assert from 'node:assert/strict';
import { check } from '../../matchers/check.ts';
import { builtInGenerics } from '../../matchers/rules/generics/index.ts';
import { Draft } from '../../matchers/sip/draft.ts';
import { Framer } from '../../matchers/sip/framer.ts';
import { isMessage } from '../../matchers/sip/message.ts';
import { readParts } from '../../matchers/sip/multipart.ts';
import { tryParse } from '../../matchers/sip/parse.ts';
import { readSdp } from '../../matchers/sip/sdp.ts';
import { drawLadder } from '../../matchers/trace/ladder.ts';
import { Trace } from '../../matchers/trace/trace.ts';
import { inChunks, mutateList, mutateSip, mutateText } from './mutate.ts';
import { multipartSamples, sdpSamples, sipSamples, traces } from './samples.ts';

const lazyFields = ['label', 'uri', 'vias', 'from', 'to', 'contacts', 'routes', 'recordRoutes', 'cseq', 'event', 'sdp'];

const parser = {
  make: (dice) => ({ bytes: mutateSip(dice.pick(sipSamples), dice, sipSamples) }),
  run({ bytes }) {
    const message = tryParse(bytes);
    if (!isMessage(message)) return assert.equal(message.name, 'SipParseError');
    for (const field of lazyFields) message[field];
    message.authFields('authorization');
    message.parameterised('security-client');
    Draft.from(message).toBytes();
  },
};

function framesOf(chunks) {
  const framer = new Framer();
  const frames = chunks.flatMap((chunk) => framer.push(chunk).map(({ kind, bytes }) => [kind, Buffer.from(bytes)]));
  return frames.map(([kind, bytes]) => (kind === 'message' ? bytes.toString('latin1') : kind));
}

const framer = {
  make(dice) {
    const stream = [dice.pick(sipSamples), Buffer.from('\r\n\r\n'), dice.pick(sipSamples), dice.pick(sipSamples)];
    const bytes = Buffer.concat(mutateList(stream, dice, (item) => mutateSip(item, dice, sipSamples)));
    return { bytes, size: dice.pick([1, 2, 3, 7, 100, 1400]) };
  },
  run: ({ bytes, size }) => assert.deepEqual(framesOf(inChunks(bytes, size)), framesOf([bytes])),
};

/** The changed message is either the one that is judged, or part of its history. */
const rules = {
  make(dice) {
    const { entries, setting } = dice.pick(traces);
    const judged = dice.pick(entries.filter(({ from }) => from === 'ue')).index;
    const changed = dice.oneIn(2) ? judged : dice.below(judged);
    const bytes = mutateSip(entries[changed].bytes, dice, sipSamples);
    const packets = entries.slice(0, judged + 1).map((entry, i) => (i === changed ? { ...entry, bytes } : entry));
    return { bytes, packets, setting: { ...setting, standard: dice.pick(['ims', 'sip']) } };
  },
  run({ packets, setting }) {
    const trace = new Trace(setting);
    const { message, bytes } = packets.map((packet) => trace.record(packet)).at(-1);
    for (const name of Object.keys(builtInGenerics)) check(message ?? bytes, name);
    drawLadder(trace.entries);
  },
};

const sdpOffers = sipSamples.map((bytes) => tryParse(bytes)).filter(({ method }) => method === 'INVITE');

const sdp = {
  make: (dice) => ({ bytes: mutateText(dice.pick(sdpSamples), dice, sdpSamples) }),
  run({ bytes }) {
    const { session, media } = readSdp(bytes.toString());
    for (const section of [session, ...media]) [section.codecs, section.bandwidth('AS'), section.attributes('fmtp')];
    check(Draft.from(sdpOffers[0]).setBody('application/sdp', bytes).toBytes(), 'generic_MTSI-INVITE');
  },
};

const multipart = {
  make: (dice) => ({ bytes: mutateText(dice.pick(multipartSamples), dice, multipartSamples) }),
  run({ bytes }) {
    const end = bytes.indexOf('\n');
    const { parts } = readParts(bytes.toString('utf8', 0, end), bytes.subarray(end + 1));
    assert.ok(parts.reduce((sum, { body }) => sum + body.length, 0) <= bytes.length);
  },
};

export const sipTargets = { 'SIP parser': parser, 'SIP framer': framer, 'SIP rules': rules, SDP: sdp, multipart };
