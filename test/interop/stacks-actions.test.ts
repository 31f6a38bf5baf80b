import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bundledDrivers } from '../../fixtures/ue/drivers/bundled.ts';
import { folderWith } from '../harness/project.ts';
import { passes, runSpec } from '../harness/run.ts';

const stacks = {
  baresip: { transports: ['udp', 'tcp', 'tls'], lacks: [] },
  linphone: { transports: ['udp', 'tcp', 'tls'], lacks: ['reject', 'sendOptions'] },
  twinkle: { transports: ['udp', 'tcp'], lacks: [] },
};

/** The id of the program that this very thread has started. */
function childNamed(name) {
  const ids = readFileSync('/proc/thread-self/children', 'utf8').split(' ').filter(Boolean).map(Number);
  return ids.find((id) => readFileSync(`/proc/${id}/comm`, 'utf8').startsWith(name));
}

async function call({ core, ue }) {
  await ue.dial(core.remote.uri);
  const invite = await core.receive('INVITE');
  core.respond(invite, 180);
  return invite;
}

async function ring({ core }) {
  const invite = core.request('INVITE');
  await core.response(invite, 180);
  return invite;
}

// Each action follows the core's last packet with no pause.
const uses = {
  async hangUp({ core, ue }) {
    const invite = await call({ core, ue });
    await ue.hangUp();
    core.respond(await core.receive('CANCEL'), 200);
    core.respond(invite, 487);

    core.respond(await call({ core, ue }), 200);
    await ue.hangUp();
    core.respond(await core.receive('BYE'), 200);
  },
  async answer({ core, ue }) {
    const invite = await ring({ core });
    await ue.answer();
    core.ack(await core.response(invite, 200));
    await ue.hangUp();
    core.respond(await core.receive('BYE'), 200);
  },
  async reject({ core, ue }) {
    const invite = await ring({ core });
    await ue.reject();
    core.ack(await core.response(invite, 486));
  },
  async sendOptions({ core, ue }) {
    await ue.sendOptions(core.remote.uri);
    core.respond(await core.receive('OPTIONS'), 200);
  },
  async deregister({ core, ue }) {
    core.respond(await call({ core, ue }), 200);
    await ue.deregister();
    core.respond(await core.receive('BYE'), 200);
    const removal = await core.receive('REGISTER');
    expect(Buffer.from(removal.entry.bytes).toString()).toMatch(/expires(=|: )0\b/i);
    core.registrar.accept(removal);
    await core.preamble.register(ue);
  },
};

describe.each(Object.entries(stacks))('%s', async (name, { transports, lacks }) => {
  const driver = await bundledDrivers[name]();
  const register = ({ core, ue }) => core.preamble.register(ue);

  test('declares the transports that are tried here', () => {
    expect(driver.declaration().transports).toEqual(transports);
  });

  for (const transport of transports) {
    test.each(Object.keys(uses).filter((action) => !lacks.includes(action)))(`%s over ${transport}`, async (action) => {
      const body = async (fixtures) => {
        await register(fixtures);
        await uses[action](fixtures);
      };
      await passes(body, { driver, declaration: { transports: [transport] } });
    });
  }

  test('refreshes its registration in protocol time, and can still be called', async () => {
    const granted = driver.declaration().clock === 'real' ? 8 : 120;
    const body = async ({ core, ue }) => {
      const { accepted } = await core.preamble.register(ue, { expires: granted });
      const refresh = await core.receive('REGISTER', { within: 2 * granted });
      expect(refresh.time - accepted.time).toBeGreaterThan(granted / 3);
      core.registrar.accept(refresh);
      await uses.answer({ core, ue });
    };
    await passes(body, { driver });
  });

  test.each(driver.declaration().digestAlgorithms ?? ['MD5'])('registers with %s', async (algorithm) => {
    await passes(register, { driver, declaration: { digestAlgorithms: [algorithm] } });
  });

  test('two run at once', async () => {
    const registered = [];
    const body = async (fixtures) => {
      registered.push(await register(fixtures));
      await expect.poll(() => registered.length, { timeout: 20_000 }).toBe(2);
      await uses.answer(fixtures);
    };
    await Promise.all([passes(body, { driver }), passes(body, { driver })]);
  });

  test.each(['two words', "it's #1 = [x]", 'a"b', 'a;b\\', 'a\n[sip]\nb=c', ' a', 'x'.repeat(200)])(
    'the password %j works, or is refused by name',
    async (password) => {
      const { verdict, reason } = await runSpec(register, { driver, subscriber: { password } });
      if (verdict !== 'pass') expect(reason).toMatch(/cannot be given/);
      if (password === 'two words') expect(verdict).toBe('pass');
    },
  );

  // The real clock keeps these short: it has no second attempt.
  const harmed = (signal, then) =>
    runSpec(
      async (fixtures) => {
        await register(fixtures);
        await call(fixtures);
        process.kill(childNamed(name), signal);
        await then(fixtures);
      },
      { driver, declaration: { patience: 2, clock: 'real' } },
    );
  const awaitsMessage = ({ core }) => core.receive('BYE', { within: 1.5 });
  const awaitsSilence = async ({ core }) => expect(await core.listen(0.2, 'BYE')).toBeSilent();

  test.each([
    ['crashes', 'SIGKILL', awaitsMessage, `${name} crashed: it was ended by SIGKILL`],
    ['hangs while a message is awaited', 'SIGSTOP', awaitsMessage, `${name} hangs`],
    ['hangs while silence is awaited', 'SIGSTOP', awaitsSilence, `${name} hangs`],
  ])('when it %s, the test is inconclusive, nothing is left and the next one runs', async (_, signal, then, cause) => {
    const runFolder = folderWith();
    vi.stubEnv('IMS_RUN_DIR', runFolder);
    onTestFinished(() => vi.unstubAllEnvs());
    const { verdict, reason, error } = await harmed(signal, (fixtures) => {
      expect(readdirSync(runFolder)).toHaveLength(1);
      return then(fixtures);
    });
    expect([verdict, reason]).toEqual(['inconclusive', expect.stringContaining(cause)]);
    expect(error.message).toMatch(/The UE’s last output:\n {2}\S/);
    expect([childNamed(name), readdirSync(runFolder)]).toEqual([undefined, []]);
    await passes(register, { driver });
  });

  test('when it runs and sends nothing, the test fails', async () => {
    expect((await harmed('SIGCONT', awaitsMessage)).verdict).toBe('fail');
  });

  test('a URI cannot carry a second command', async () => {
    const { verdict, reason } = await runSpec(({ ue }) => ue.dial('sip:a@b\nquit'), { driver });
    expect([verdict, reason]).toEqual(['inconclusive', expect.stringContaining('cannot be given a URI with a space')]);
  });
});

describe('twinkle with AKA', async () => {
  const driver = await bundledDrivers.twinkle();
  const options = { driver, auth: 'aka', declaration: { auth: ['aka'] } };
  const register = ({ core, ue }) => core.preamble.register(ue);

  test('registers with a K that its file can hold', async () => {
    const { session } = await passes(register, { ...options, subscriber: { k: '2b7e151628aed2a6abf7158809cf4f3c' } });
    expect(session.trace.entries.map(({ message }) => message?.header('authorization')).join()).toContain('AKAv1-MD5');
  });

  test('refuses the default K, and says why', async () => {
    expect((await runSpec(register, options)).reason).toContain('cannot be given a K with the byte 0a');
  });
});

test('twinkle leaves the processor alone during a call, so that many can run at once', async () => {
  // proc_pid_stat(5): utime and stime, in hundredths of a second.
  const ticks = () => {
    const columns = readFileSync(`/proc/${childNamed('twinkle')}/stat`, 'utf8').split(' ');
    return Number(columns[13]) + Number(columns[14]);
  };
  const body = async ({ core, ue }) => {
    await core.preamble.register(ue);
    core.respond(await call({ core, ue }), 200);
    await core.receive('ACK');
    const before = ticks();
    await core.wait(2);
    expect(ticks() - before).toBeLessThan(30);
  };
  await passes(body, { driver: await bundledDrivers.twinkle() });
});
