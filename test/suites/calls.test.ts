import { describe, expect, test } from 'vitest';
import { placeCall, ringBack, ringUe } from '../../suites/ipv6-ready/steps/calls.ts';
import { runSpec } from '../harness/run.ts';
import { runSuite } from '../harness/suites.ts';
import { answering, editing, mishearing, tapped } from '../harness/tap.ts';

const resultOf = ({ verdict, failures, warnings }) => ({
  verdict,
  broken: [...failures, ...warnings].map(({ rule }) => rule),
});
const clean = { verdict: 'pass', broken: [] };

describe('an INVITE that is challenged, sent again and cancelled', () => {
  const spec = async ({ core, ue }) => {
    await core.preamble.register(ue);
    const challenge = `Digest realm="${core.subscriber.domain}", nonce="abc", algorithm=MD5, qop="auth"`;
    core.respond(await placeCall({ core, ue }), 407, { headers: { 'Proxy-Authenticate': challenge } });
    await core.receive('ACK');
    ringBack({ core, ue }, await core.receive('INVITE'));
    await ue.hangUp();
    expect(await core.receive('CANCEL')).toConformTo('generic_CANCEL');
  };
  const firstInvite = (earlier) => earlier.find(({ method }) => method === 'INVITE');

  test('passes with the second INVITE’s branch', async () => {
    expect(resultOf(await runSpec(spec))).toEqual(clean);
  });

  test.each([
    ['a new branch', ({ topVia }) => ({ Via: topVia.text.replace(topVia.branch, 'z9hG4bKnew') }), /via/],
    ['the first INVITE’s branch', (_, first) => ({ Via: first.topVia.text }), /via/],
    ['the first INVITE’s CSeq', (_, first) => ({ CSeq: `${first.cseq.number} CANCEL` }), /cancel-matches/],
    [
      'the first INVITE’s branch and CSeq',
      (_, first) => ({ Via: first.topVia.text, CSeq: `${first.cseq.number} CANCEL` }),
      /cancel/,
    ],
  ])('fails with %s', async (_, headers, rule) => {
    const driver = editing('CANCEL', (draft, cancel, earlier) => draft.setAll(headers(cancel, firstInvite(earlier))));
    expect(resultOf(await runSpec(spec, { driver }))).toEqual({
      verdict: 'fail',
      broken: expect.arrayContaining([expect.stringMatching(rule)]),
    });
  });
});

describe('a 200 to INVITE whose ACK is withheld', () => {
  const spec = async ({ core, ue }) => {
    const { t1, t2 } = ue.declaration.timers;
    await core.preamble.register(ue);
    const { invite } = await ringUe({ core, ue });
    await ue.answer();
    expect(await core.listen(64 * t1, await core.response(invite, 200))).toBackOff({ t1, t2 });
  };

  const repeatingAt = (times) =>
    tapped(({ clock }) => ({
      outgoing(message, send) {
        if (message.status !== 200 || message.cseq.method !== 'INVITE') send(message);
        else if (clock.now() === 0) for (const time of [0, ...times]) clock.after(time, () => send(message));
      },
    }));

  test.each(['udp', 'tcp'])('passes with gaps that double up to T2, over %s', async (transport) => {
    expect(resultOf(await runSpec(spec, { declaration: { transports: [transport] } }))).toEqual(clean);
  });

  test.each([
    ['gaps that double twice', [2, 10, 26, 42, 58, 74, 90, 106, 122], 'gaps of 2 s, 8 s, 16 s'],
    ['gaps that pass T2', [2, 6, 14, 30, 62, 126], '16 s, 32 s, 64 s'],
    ['no retransmission', [], 'none'],
  ])('is caught with %s', async (_, times, received) => {
    const { warnings } = await runSpec(spec, { driver: repeatingAt(times) });
    expect(warnings).toMatchObject([{ rule: 'retransmission-intervals', received: expect.stringContaining(received) }]);
  });
});

describe('what the standards leave open', () => {
  test('UE-SE-B-9 passes a UE that leaves the second attempt to its user', async () => {
    const driver = mishearing(503, (draft) => draft.remove('Retry-After'));
    expect(resultOf(await runSuite('UE-SE-B-9-DIP', driver))).toEqual(clean);
  });

  test('UE-SE-B-10 passes a plain SIP UE that keeps both dialogs', async () => {
    const sendsNoBye = () => ({ outgoing: (message, send) => message.method === 'BYE' || send(message) });
    const outcome = await runSuite('UE-SE-B-10-DIP', tapped(sendsNoBye, answering(481, 200)), {
      declaration: { standard: 'sip' },
    });
    expect(resultOf(outcome)).toEqual(clean);
  });
});

test('a wait says so when a request of that method came, but not the awaited one', async () => {
  const { reason } = await runSpec(async ({ core, ue }) => {
    await core.preamble.register(ue);
    await ue.dial(core.remote.uri);
    await core.receive('INVITE', { where: ({ uri }) => uri.user === 'nobody' });
  });
  expect(reason).toContain('expected a different INVITE within 10 s, received INVITE');
});
