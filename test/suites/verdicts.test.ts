import { describe, expect, test } from 'vitest';
import { referenceUe } from '../../fixtures/ue/reference/index.ts';
import { runSpec } from '../harness/run.ts';
import { runSuite } from '../harness/suites.ts';
import { dropping, editing, mute, tapped } from '../harness/tap.ts';

const withSubscriber = (changes) => {
  const inner = referenceUe();
  return {
    ...inner,
    start: (context) => inner.start({ ...context, subscriber: { ...context.subscriber, ...changes } }),
  };
};
const withActions = (actions) => tapped((context) => ({ actions: (ue) => actions(context, ue) }));

describe('inconclusive', () => {
  test.each([
    ['a wrong password', 'DIP', () => withSubscriber({ password: 'other' }), /password is not `subscriber.password`/],
    ['a wrong private identity', 'DIP', () => withSubscriber({ privateId: 'other' }), /authenticates as "other"/],
    ['a wrong K', 'AKA', () => withSubscriber({ k: '00'.repeat(16) }), /K or OP is not that of `subscriber`/],
    [
      'a UE that never speaks',
      'DIP',
      mute,
      /expected REGISTER within 10 s, received nothing\. Check that the UE is running/,
    ],
    ['silence after the 401', 'AKA', () => dropping((message) => message.cseq.number > 1), /OP was given for OPc/],
    ['no subscription', 'DIP', () => dropping('SUBSCRIBE'), /declares the feature `reg-event`/],
    [
      'an action that throws',
      'DIP',
      () => withActions(() => ({ dial: () => Promise.reject(new Error('no modem')) })),
      /`dial` of reference failed: no modem/,
    ],
    [
      'a crash',
      'DIP',
      () => withActions((context) => ({ hangUp: () => context.crashed('SIGSEGV') })),
      /crashed: SIGSEGV/,
    ],
    [
      'a driver that cannot start',
      'DIP',
      () => ({ ...referenceUe(), start: () => undefined }),
      /must return the UE’s actions/,
    ],
  ])('%s', async (_, auth, driver, cause) => {
    const { verdict, reason, error, failures } = await runSuite(`UE-SE-B-5-${auth}`, driver());
    expect(verdict).toBe('inconclusive');
    expect(reason).toMatch(cause);
    expect(error.message).toMatch(/^inconclusive: /);
    expect(failures).toEqual([]);
  });

  test('an action that hangs', async () => {
    const driver = withActions(() => ({ dial: () => new Promise(() => {}) }));
    const { reason } = await runSuite('UE-SE-B-5-DIP', driver, { declaration: { patience: 0.05 } });
    expect(reason).toMatch(/`dial` of reference did not return within 0.05 s/);
  });

  test('a spec that throws, unlike one whose assertion fails', async () => {
    expect((await runSpec(({ core }) => core.receive('invite'))).reason).toMatch(
      /The spec threw an error: A method is written in capitals/,
    );
    expect((await runSpec(() => expect(1).toBe(2))).verdict).toBe('fail');
  });
});

describe('not-applicable', () => {
  test.each([
    ['UE-SE-B-5-AKA', { auth: ['digest'] }, 'does not declare AKA'],
    ['UE-RG-B-8-DIP', { features: [] }, 'feature `reg-event`'],
    ['UE-RG-B-8-DIP', { standard: 'sip' }, 'plain SIP'],
    ['UE-TM-B-3-DIP', { transports: ['tcp'] }, 'the UE uses TCP'],
    ['H.15.7-TCP', { transports: ['udp'] }, 'does not declare TCP'],
  ])('%s for %j', async (id, declaration, reason) => {
    expect(await runSuite(id, undefined, { declaration })).toMatchObject({
      verdict: 'not-applicable',
      reason: expect.stringContaining(reason),
    });
  });

  test('a driver that lacks an action', async () => {
    const { verdict, reason } = await runSuite(
      'UE-SE-B-5-DIP',
      withActions(() => ({ dial: undefined })),
    );
    expect([verdict, reason]).toEqual(['not-applicable', 'The driver of reference has no action `dial`.']);
  });
});

describe('warnings', () => {
  const fewHops = () => editing('CANCEL', (draft) => draft.set('Max-Forwards', 20));

  test('a broken SHOULD warns, and fails under strict', async () => {
    const tags = expect.arrayContaining(['RFC3261-8.1-18']);
    expect(await runSuite('UE-SE-B-5-DIP', fewHops())).toMatchObject({ verdict: 'pass', warnings: [{ tags }] });
    expect(await runSuite('UE-SE-B-5-DIP', fewHops(), { strict: true })).toMatchObject({
      verdict: 'fail',
      failures: [{ tags }],
    });
  });

  test('the Service-Route after the route set of a refresh only warns', async () => {
    const isRefresh = (message) => message.method === 'SUBSCRIBE' && message.to.tag;
    const driver = editing(isRefresh, (draft) => draft.add('Route', '<sip:orig@s.a1.under.test.com;lr>'));
    expect(await runSuite('UE-RG-B-8-AKA', driver)).toMatchObject({ verdict: 'pass', warnings: [{ level: 'should' }] });
  });

  test('garbage is recorded and reported, and derails nothing', async () => {
    const junk = [
      Buffer.alloc(0),
      Buffer.from([0xff, 0, 0x1b, 0x5b]),
      'GET / HTTP/1.1\r\n\r\n',
      'SIP/2.0 200 OK\r\n\r\n',
      'FOO x SIP/2.0\r\nVia\r\n',
    ];
    const driver = tapped(() => ({ outgoing: (message, send) => [...junk, message].map((each) => send(each)) }));
    const { verdict, warnings, session } = await runSuite('UE-TM-B-3-DIP', driver);
    expect(verdict).toBe('pass');
    expect(warnings).toMatchObject([{ rule: 'only-sip-on-sip-ports', message: expect.stringContaining('\\x1b') }]);
    expect(session.trace.entries.filter(({ remark }) => remark?.kind === 'garbage').length).toBeGreaterThan(10);
  });
});

test('a failure names every broken rule, and draws the ladder', async () => {
  const driver = editing('CANCEL', (draft, { topVia }) =>
    draft.set('Via', topVia.text.replace(topVia.branch, 'z9hG4bKnew')).remove('Route'),
  );
  const { error } = await runSuite('UE-SE-B-5-DIP', driver, { network: { family: 4 } });
  await expect(`${error.message.replace(/127\.0\.0\.1:\d+/g, '127.0.0.1:PORT')}\n`).toMatchFileSnapshot(
    './failure.snap.txt',
  );
});

describe.each([
  [4, 'udp'],
  [4, 'tcp'],
  [6, 'tcp'],
])('on IPv%i over %s', (family, transport) => {
  test.for(['UE-SE-B-5-AKA', 'UE-SR-B-10-AKA', 'UE-SR-B-10-DIP', 'UE-RG-B-8-AKA'])(
    '%s passes',
    async (id, { skip }) => {
      const options = { network: { family }, declaration: { transports: [transport] } };
      const outcome = await runSuite(id, undefined, options).catch((error) =>
        /has no ::1/.test(error.message) ? skip(error.message) : Promise.reject(error),
      );
      expect(outcome.error).toBeUndefined();
      expect(
        new Set(outcome.session.trace.entries.map(({ wire }) => `${wire.transport} ${wire.source.address}`)),
      ).toEqual(new Set([`${transport} ${family === 4 ? '127.0.0.1' : '::1'}`]));
    },
  );
});
