import { expandEspKeys, sealEsp } from '../../matchers/auth/esp.ts';
import { CaptureChecker } from '../../matchers/capture/checker.ts';
import { writeEspSa } from '../../matchers/capture/esp-sa.ts';
import { writePcapng } from '../../matchers/capture/write.ts';
import { bytes, CORE, gtp, ip, pcap, tcp, UE, udp, v6 } from '../matchers/capture/packets.ts';
import { inChunks, mutateBytes, mutateList, mutateSip, mutateText } from './mutate.ts';
import { sipSamples, traces } from './samples.ts';

const keys = expandEspKeys(
  { spi: 300, source: UE.join('.'), destination: CORE.join('.'), alg: 'hmac-md5-96', ealg: 'null' },
  { ik: Buffer.alloc(16, 1), ck: Buffer.alloc(16, 2) },
);
const espKeys = Buffer.from(writeEspSa(keys));

/** Only a `CaptureError` may come of any file. */
function run({ bytes: file, size, options }) {
  try {
    const checker = new CaptureChecker(options ?? {}, { onMessage() {} });
    for (const chunk of inChunks(file, size)) checker.push(chunk);
    checker.end();
  } catch (error) {
    if (error.name !== 'CaptureError') throw error;
  }
}

const macs = Buffer.alloc(12);
const linkHeaders = [
  [101, []],
  [0, [2, 0, 0, 0]],
  [1, bytes(macs, [8, 0])],
  [1, bytes(macs, [0x88, 0xa8, 0, 1, 0x81, 0, 0, 2, 8, 0])],
  [1, bytes(macs, [0x88, 0x64], Buffer.alloc(8))],
  [113, bytes(Buffer.alloc(14), [8, 0])],
  [276, bytes([8, 0], Buffer.alloc(18))],
];

/** Each gives the IP packets that carry one message. `sent` counts the bytes that its side has sent before. */
const carriers = [
  (data, ends) => [ip(17, udp(data), ends)],
  (data, ends) => [gtp(ip(17, udp(data), ends))],
  (data, ends) => [ip(41, ip(17, udp(data), ends), { from: v6(8), to: v6(9) })],
  (data, ends) => [ip(50, sealEsp(keys, 1, { protocol: 17, payload: udp(data) }), ends)],
  (data, ends) => [ip(17, udp(sealEsp(keys, 1, { protocol: 6, payload: tcp(1, data) }), 4500, 4500), ends)],
  (data, ends) =>
    inChunks(udp(data), 400).map((part, i, all) =>
      ip(17, part, { ...ends, offset: i * 400, more: i < all.length - 1 }),
    ),
  (data, ends, sent) => inChunks(data, 400).map((part, i) => ip(6, tcp(sent + i * 400, part, { from: 5060 }), ends)),
];

function packetsOf({ entries }, dice) {
  const carry = dice.pick(carriers);
  const [ue, core] = dice.oneIn(2) ? [UE, CORE] : [v6(7), v6(1)];
  const sent = { ue: 1, network: 1 };
  return entries.slice(0, 8).flatMap(({ from, bytes: sample }) => {
    const data = dice.oneIn(8) ? mutateSip(sample, dice, sipSamples).subarray(0, 60_000) : Buffer.from(sample);
    const packets = carry(data, from === 'ue' ? { from: ue, to: core } : { from: core, to: ue }, sent[from]);
    sent[from] += data.length;
    return packets;
  });
}

const chunkSize = (dice) => dice.pick([5, 100, 65_536, 65_536]);

/** Mostly the file stays sound, so that the changed headers of a packet are reached. */
const pcapFile = {
  make(dice) {
    const trace = dice.pick(traces);
    const [link, header] = dice.pick(linkHeaders);
    const frames = packetsOf(trace, dice).map((packet) => bytes(header, packet));
    const file = pcap(
      mutateList(frames, dice, (frame) => mutateBytes(frame, dice, 110)),
      { link },
    );
    const keyFile = dice.oneIn(8) ? mutateText(espKeys, dice, [espKeys]) : espKeys;
    const options = dice.pick([{}, { espKeys: keyFile.toString() }, { subscriber: trace.setting.subscriber }]);
    return { bytes: dice.oneIn(5) ? mutateBytes(file, dice) : file, size: chunkSize(dice), options };
  },
  run,
};

function blocksOf(file) {
  const blocks = [];
  for (let at = 0; at < file.length; at += blocks.at(-1).length)
    blocks.push(file.subarray(at, at + file.readUInt32LE(at + 4)));
  return blocks;
}

/** Pads a block, and puts its two lengths right. */
function mended(block) {
  const whole = Buffer.concat([block], Math.max(12, (block.length + 3) & ~3));
  for (const at of [4, whole.length - 4]) whole.writeUInt32LE(whole.length, at);
  return whole;
}

const pcapngSamples = traces.map((trace) => blocksOf(Buffer.from(writePcapng(trace))).slice(0, 11));

const pcapngFile = {
  make(dice) {
    const change = (block) => {
      const changed = dice.oneIn(3) ? mutateText(block, dice, [block]) : mutateBytes(block, dice, 100);
      return dice.oneIn(5) ? changed : mended(changed);
    };
    return { bytes: Buffer.concat(mutateList(dice.pick(pcapngSamples), dice, change)), size: chunkSize(dice) };
  },
  run,
};

const savedForms = [
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(text.replaceAll('\r\n', '\n'), 'latin1'),
  (text) => Buffer.from(text.replace(/^/gm, '    '), 'latin1'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
];

const textFile = {
  make(dice) {
    const saved = dice
      .pick(traces)
      .entries.slice(0, 8)
      .map((entry) => bytes('12:00:01 a line of the log\r\n', entry.bytes));
    const text = Buffer.concat(mutateList(saved, dice, (item) => mutateSip(item, dice, sipSamples))).toString('latin1');
    return { bytes: dice.pick(savedForms)(text), size: chunkSize(dice) };
  },
  run,
};

export const captureTargets = { pcap: pcapFile, pcapng: pcapngFile, 'text capture': textFile };
