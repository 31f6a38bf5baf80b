import { expect, test } from 'vitest';
import { parse } from '../../../matchers/sip/parse.ts';
import { Trace } from '../../../matchers/trace/trace.ts';
import { makeWindow } from '../../../matchers/trace/window.ts';
import '../../harness/api.ts';

const text = 'BYE sip:a@b SIP/2.0\r\nCSeq: 1 BYE\r\n\r\n';

function sentAt(times, end = 32) {
  const trace = new Trace({ strict: true });
  const [original, ...messages] = times.map(
    (time) => trace.record({ from: 'ue', bytes: Buffer.from(text), time }).message,
  );
  return makeWindow({ trace, subject: 'retransmission of BYE', start: times[0], end, messages, original });
}

test('arrival is judged on both sides, bounds included', () => {
  const { original: after, messages } = sentAt([10, 36.9, 37, 43, 43.1]);
  const [early, first, last, late] = messages;
  for (const message of [first, last]) expect(message).toArriveAt(30, { after, tolerance: 3 });
  expect(() => expect(early).toArriveAt(30, { after, tolerance: 3 })).toThrow(
    /too early[\s\S]*30 s ± 3 s after BYE[\s\S]*26.9 s after it/,
  );
  expect(() => expect(late).toArriveAt(30, { after, tolerance: 3 })).toThrow('too late');
  expect(last).toArriveWithin(33, { after });
  expect(late).not.toArriveWithin(33, { after });
  expect(first).toArriveNoSoonerThan(27, { after });
  expect(early).not.toArriveNoSoonerThan(27, { after });
});

test('silence and repetition count what is in the window', () => {
  const repeats = sentAt([0, 0.5, 1.5]);
  expect(repeats.after(1.5)).toBeSilent();
  expect(() => expect(repeats.after(1)).toBeSilent()).toThrow('BYE at 1.5 s');
  expect(repeats).toRepeatAtLeast(2);
  expect(repeats.until(1)).not.toRepeatAtLeast(2);
});

test('back-off doubles once a step, up to T2, to the end', () => {
  const timers = { t1: 0.5, t2: 4 };
  expect(sentAt([0, 0.5, 1.5, 3.5, 7.5, 11.5], 12)).toBackOff(timers);
  expect(sentAt([0, 0.5, 1.5, 3.5, 7.5, 15.5], 16)).toBackOff({ t1: 0.5 });
  expect(sentAt([0, 0.5, 1.5, 3.5, 7.5, 15.5], 16)).not.toBackOff(timers);
  expect(sentAt([0, 0.5, 1.5])).not.toBackOff(timers);
  expect(() => expect(sentAt([0, 0.5, 2.5, 6.5], 8)).toBackOff(timers)).toThrow('received  gaps of 0.5 s, 2 s, 4 s');
});

test('a wrong argument throws, also under .not', () => {
  expect(() => expect(Promise.resolve()).not.toBeSilent()).toThrow('Is an `await` missing?');
  expect(() => expect(undefined).not.toConformTo('generic_BYE')).toThrow('needs a SIP message');
  expect(() => expect(parse(text)).not.toArriveWithin(1, { after: parse(text) })).toThrow('needs messages with a time');
  expect(() => expect(sentAt([0]).original).not.toArriveAt(1, {})).toThrow('`tolerance`');
});
