import { describe, expect, test } from 'vitest';
import { bundledDrivers } from '../../fixtures/ue/drivers/bundled.ts';
import { passes, runSpec } from '../harness/run.ts';

const stacks = {
  baresip: { transports: ['udp', 'tcp'], lacks: [] },
  linphone: { transports: ['udp', 'tcp'], lacks: ['reject', 'sendOptions'] },
  twinkle: { transports: ['udp', 'tcp'], lacks: [] },
};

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

  test('a URI cannot carry a second command', async () => {
    const { verdict, reason } = await runSpec(({ ue }) => ue.dial('sip:a@b\nquit'), { driver });
    expect([verdict, reason]).toEqual(['inconclusive', expect.stringContaining('cannot be given a URI with a space')]);
  });
});
