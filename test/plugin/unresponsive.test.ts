import { expect, test } from 'vitest';
import { runSpec } from '../harness/run.ts';

const silentUe = (isResponsive, clock = 'virtual') => ({
  name: 'quiet',
  declaration: { clock, patience: 0.2 },
  start(context) {
    context.log('last words');
    return { isResponsive: isResponsive && (() => isResponsive(context)), stop() {} };
  },
});

const awaitsMessage = ({ core }) => core.receive('REGISTER');
const awaitsSilence = async ({ core }) => expect(await core.listen(1, 'REGISTER')).toBeSilent();

test.each([
  ['says no', () => false, 'quiet hangs: its driver says that it does not respond.'],
  ['never returns', () => new Promise(() => {}), 'quiet hangs: it did not respond to its driver within 0.2 s.'],
  ['throws', () => Promise.reject(new Error('no route')), 'quiet hangs: no route.'],
  ['finds a crash', (context) => context.crashed('signal 11'), 'quiet crashed: signal 11'],
])('when the probe %s, silence neither fails nor passes', async (_, probe, reason) => {
  for (const body of [awaitsMessage, awaitsSilence]) {
    const outcome = await runSpec(body, { driver: silentUe(probe) });
    expect(outcome).toMatchObject({ verdict: 'inconclusive', reason, failures: [] });
    expect(outcome.error.message).toContain('last words');
  }
});

test.each([
  ['responds', () => true],
  ['has no probe', undefined],
])('the silence of a UE that %s is judged', async (_, probe) => {
  expect((await runSpec(awaitsMessage, { driver: silentUe(probe) })).verdict).toBe('fail');
  expect((await runSpec(awaitsSilence, { driver: silentUe(probe) })).verdict).toBe('pass');
});

test('a message that is missed on the scaled clock of a busy machine is awaited again, more slowly', async () => {
  const rates = [];
  const body = async ({ core }) => {
    if (rates.length > 1) return;
    // 5 s of protocol time: more than T2, and too little to explain the miss by itself.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    await awaitsMessage({ core });
  };
  const quiet = silentUe(undefined, 'scaled');
  const driver = { ...quiet, start: (context) => rates.push(context.clock.rate) && quiet.start(context) };
  expect((await runSpec(body, { driver })).verdict).toBe('pass');
  expect(rates).toEqual([50, 10]);
});
