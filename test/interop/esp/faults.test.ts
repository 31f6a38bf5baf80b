import { describe, expect, onTestFinished, test } from 'vitest';
import { RawSocket } from '../../../fixtures/net/linux/raw-socket.ts';
import { referenceUe } from '../../../fixtures/ue/reference/index.ts';
import { sealEsp } from '../../../matchers/auth/esp.ts';
import { runProfile } from '../../../plugin/run-profile.ts';
import { collected } from '../../harness/api.ts';
import '../../harness/suites.ts';
import { tapped } from '../../harness/tap.ts';
import { ends, useNetwork, withHost } from './network.ts';

const { namespaces, onStage, runSpec, runSuite } = useNetwork();
const dropsOf = ({ entries }) => entries.flatMap(({ remark }) => (remark?.kind === 'dropped' ? [remark.label] : []));

/** A UE that installs other SAs than those agreed. `earlier` holds the sets before this one. */
const installing = (change) =>
  withHost((host) => {
    const earlier = [];
    return {
      protect(sas) {
        const changed = { ...sas, ...change(sas, earlier) };
        earlier.push(sas);
        return host.protect(changed);
      },
    };
  });

const inTheClear = () => withHost(() => ({ protect: () => () => {} }));
const sendingUnder = (spiOf) =>
  installing((sas, earlier) => ({ remote: { ...sas.remote, spiS: spiOf(sas, earlier) } }));
const using = (algorithms) => installing(({ local }) => ({ local: { ...local, ...algorithms } }));

/** A UE that never deletes an SA, and sends the matching requests on the first set that it had. */
const stayingOnOldSa = (matches) =>
  withHost(
    (host) => ({ protect: (sas) => host.protect(sas) && (() => {}) }),
    tapped(() => {
      let first;
      return {
        outgoing(message, send, { port, to, transport }) {
          if (message.has('Security-Verify') && !first) {
            first = port;
            port.close = async () => {};
          }
          if (first && matches(message)) first.send(message.raw, to, transport);
          else send(message);
        },
      };
    }),
  );

function expectFailure({ verdict, error, failures }, rule, text) {
  expect(verdict, error?.message).toBe('fail');
  expect(failures.map((found) => found.rule)).toContain(rule);
  expect(error.message).toMatch(text);
}

describe.each(['udp', 'tcp'])('over %s', (transport) => {
  const run = (id, driver) => runSuite(`UE-${id}-AKA`, { driver, transport });

  test.each([
    ['sends in the clear', inTheClear, 'protected-port-takes-only-esp', /in the clear to a protected port. REGISTER/],
    ['makes up an SPI', () => sendingUnder(() => 999), 'esp-matches-sa', /wrong SPI. SPI 999 belongs to no SA.*takes/],
    [
      'sends under its own SPI',
      () => sendingUnder(({ local }) => local.spiS),
      'esp-matches-sa',
      /wrong SPI.*announced/,
    ],
    ['takes spi-c for spi-s', () => sendingUnder(({ remote }) => remote.spiC), 'esp-matches-sa', /wrong SPI.*is for/],
    ['has the wrong IK', () => installing(({ ck }) => ({ ik: ck })), 'esp-can-be-opened', /bad ICV.*IK/],
    ['has the wrong CK', () => installing(({ ik }) => ({ ck: ik })), 'esp-can-be-opened', /cannot be read/],
  ])('a UE that %s fails, even in the preamble, and is told so', async (_, ue, rule, text) => {
    for (const id of ['RG-B-1', 'SE-B-5']) {
      const outcome = await run(id, ue());
      expectFailure(outcome, rule, text);
      expect(dropsOf(outcome.session.trace).length).toBeGreaterThan(0);
      expect(outcome.session.clock.now()).toBe(0);
    }
  });

  test('a UE that uses the right SA between the wrong ports fails', async () => {
    const driver = withHost(
      (host) => ({ protect: (sas) => host.protect({ ...sas, remote: { ...sas.remote, portS: 9 } }) }),
      tapped(() => ({
        outgoing: (message, send, { to }) => send(message, message.has('Security-Verify') ? { ...to, port: 9 } : to),
      })),
    );
    expectFailure(await run('RG-B-1', driver), 'esp-matches-sa', /wrong ports.*to port 9\b/);
  });

  test('a UE that puts the old SPI on its new ports fails', async () => {
    const driver = installing((sas, [old = sas]) => ({ ...old, local: sas.local }));
    expectFailure(await run('RG-B-17', driver), 'esp-matches-sa', /kept using the old SA/);
  });

  test.each([
    ['the answer to a challenge', ({ method }) => method === 'REGISTER', 'register-under-esp'],
    ['an ACK', ({ method }) => method === 'ACK', 'new-sa-taken-up-esp'],
  ])('a UE that sends %s on the old SA fails', async (_, matches, rule) => {
    expectFailure(await run('RG-B-17', stayingOnOldSa(matches)), rule, /under the old security associations/);
  });

  test('a UE that keeps the old SA for its calls fails a generic check', async () => {
    const body = async ({ core, ue }) => {
      await core.preamble.register(ue, { expires: 60 });
      core.reserve('REGISTER');
      core.registrar.challenge(await core.receive('REGISTER', { within: 60 }));
      core.registrar.accept(await core.receive('REGISTER'));
      await core.wait(ue.declaration.timers.t1);
      await ue.dial(core.remote.uri);
      expect(await core.receive('INVITE')).toConformTo('generic_INVITE');
    };
    expect((await runSpec(body, { transport })).verdict).toBe('pass');
    const driver = stayingOnOldSa(({ method }) => method === 'INVITE');
    expectFailure(await runSpec(body, { driver, transport }), 'request-leaves-old-sa', /old security associations/);
  });

  test.each([
    ['RG-B-23', { ealg: 'null' }, /It uses hmac-md5-96 with null, and hmac-md5-96 with des-ede3-cbc was agreed/],
    ['RG-B-23', { alg: 'hmac-sha-1-96' }, /It uses hmac-sha-1-96 with des-ede3-cbc/],
    ['RG-B-24', { ealg: 'des-ede3-cbc' }, /It uses hmac-sha-1-96 with des-ede3-cbc, and .* aes-cbc was agreed/],
    ['RG-B-24', { alg: 'hmac-md5-96' }, /It uses hmac-md5-96 with aes-cbc/],
  ])('%s fails a UE that uses %o in place of what was agreed', async (id, algorithms, text) => {
    expectFailure(await run(id, using(algorithms)), 'esp-can-be-opened', text);
  });

  test.each(['RG-B-23', 'RG-B-24'])('%s fails a UE that cannot encrypt', async (id) => {
    const outcome = await run(id, referenceUe({ encryption: ['null'] }));
    expectFailure(outcome, 'security-client-offers-algorithms', /received .*with null/);
  });
});

describe('packets that need not be the fault of the UE', () => {
  function openInjector() {
    const socket = new RawSocket({ address: ends.ue[6], protocol: 50, namespace: namespaces.ue, onPacket() {} });
    onTestFinished(() => socket.close());
    return (packet) => socket.send(packet, ends.core[6]);
  }
  /** The first that came under ESP is the UE's REGISTER. */
  const firstEsp = ({ frames }) => frames[0].bytes.subarray(40);

  test('are dropped, and explained only if a wait then runs out', async () => {
    const inject = openInjector();
    const body = async ({ core, ue }) => {
      await core.preamble.register(ue);
      inject(firstEsp(core.trace));
      inject(Buffer.alloc(60, 1));
      inject(Buffer.alloc(3));
      inject(sealEsp(core.trace.espKeys[0], 50, { protocol: 59, payload: Buffer.alloc(9) }));
      await core.response(core.request('OPTIONS'), 200);
    };
    const passed = await runSpec(body);
    expect(passed.verdict, passed.error?.message).toBe('pass');
    expect(dropsOf(passed.session.trace)).toEqual(['ESP, replayed', 'ESP, unknown SPI', 'ESP, unknown SPI']);

    const failed = await runSpec(async ({ core, ue }) => {
      await core.preamble.register(ue);
      inject(firstEsp(core.trace));
      inject(Buffer.alloc(60, 1));
      await core.receive('INVITE');
    });
    expectFailure(failed, 'expected-message', /number 1 has been used before.*No SA has the SPI 16843009/);
  });

  test('include those on the SAs of an earlier test', () =>
    onStage(async (stage) => {
      const inject = openInjector();
      const { variant, body } = collected.get('UE-RG-B-1-AKA');
      const earlier = await runProfile(stage, variant, body);
      const { verdict, session } = await runProfile(stage, { ...variant, id: 'later' }, async ({ core, ue }) => {
        inject(firstEsp(earlier.session.trace));
        await core.preamble.register(ue);
      });
      expect(verdict).toBe('pass');
      expect(session.trace.entries.find(({ remark }) => remark).remark.reason).toContain('an earlier test');
    }));

  test('end the test when they are a flood', async () => {
    const inject = openInjector();
    const outcome = await runSpec(async ({ core }) => {
      for (let count = 0; count < 200; count++) inject(Buffer.alloc(40, 1));
      await core.wait(1);
    });
    expectFailure(outcome, 'no-flood', /more than 150 packets/);
  });
});
