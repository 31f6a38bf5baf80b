// A real Vitest asks its questions in a real terminal. The test is the person, and baresip is the phone.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { defaultSubscriber } from '../../fixtures/subscriber.ts';
import { baresip } from '../../fixtures/ue/drivers/baresip.ts';
import { deviceNetwork } from '../harness/ports.ts';
import { cleanEnv, folderWith, projectWith, root } from '../harness/project.ts';

function inTerminal(cwd, args) {
  const [socket, tmp] = [join(folderWith(), 'tmux'), folderWith()];
  const env = cleanEnv({ CI: undefined, TMUX: undefined, TMPDIR: tmp });
  const tmux = (...words) =>
    execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', socket, ...words], { env, encoding: 'utf8' });
  const command = [process.execPath, join(root, 'node_modules/vitest/vitest.mjs'), '--reporter=default', ...args];
  const shell = ['sh', '-c', 'trap : INT; "$@"; echo "exit code $?"; stty -a; read line', 'sh'];
  tmux('new-session', '-d', '-x', '160', '-y', '100', '-c', cwd, ...shell, ...command);
  onTestFinished(() => tmux('kill-server'));
  const screen = () => tmux('capture-pane', '-p', '-J', '-S', '-');
  return {
    screen,
    press: (key) => tmux('send-keys', key),
    shows: (pattern) => expect.poll(screen, { timeout: 60_000 }).toMatch(pattern),
    leftovers: () => readdirSync(tmp).filter((name) => name.startsWith('vitest-ims')),
  };
}

const spec = `
  import { profile } from 'vitest-ims';
  profile({ id: 'CALL', title: 'calls' }, async ({ core, ue }) => {
    await core.preamble.register(ue);
    await ue.dial(core.remote.uri);
    const invite = await core.receive('INVITE');
    if (core.now - invite.time > 0.4) throw new Error('The INVITE lay unanswered.');
    core.respond(invite, 180);
  });
  profile({ id: 'CANNOT', title: 'cannot' }, ({ core, ue }) => ue.sendOptions(core.remote.uri));`;

async function manualProject(pool) {
  const options = { ue: 'manual', suites: false, declaration: { standard: 'sip' }, network: await deviceNetwork() };
  return projectWith({ 'call.spec.ts': spec }, { options, test: { pool } });
}

/** Sets baresip up from what the screen says. */
async function phoneFor(screen) {
  const field = (label) => screen.match(new RegExp(`${label} +(\\S+)`))[1];
  const [address, port] = field('P-CSCF\\)').split(':');
  const subscriber = { publicId: field('SIP address'), privateId: field('User name'), password: field('Password') };
  const phone = await baresip.start({
    core: { address, host: address, port: Number(port), transport: 'udp' },
    subscriber: { ...defaultSubscriber, ...subscriber },
    host: { address },
    clock: { rate: 1 },
    log() {},
    crashed() {},
  });
  onTestFinished(() => phone.stop());
  return phone;
}

test.each([
  ['run', 'forks'],
  ['watch', 'threads'],
])('in %s mode with %s, a person operates baresip', async (mode, pool) => {
  const terminal = inTerminal(await manualProject(pool), [mode]);
  await terminal.shows('▶ Register the device');
  const phone = await phoneFor(terminal.screen());
  // Each of these would cancel a run in watch mode.
  for (const key of ['Space', 'c', 'q']) terminal.press(key);
  await phone.register();
  await terminal.shows(/▶ Call \S+ on the device/);
  await phone.dial(terminal.screen().match(/▶ Call (\S+)/)[1]);
  await terminal.shows('▶ Deregister the device');
  terminal.press('n');
  await terminal.shows('▶ Send OPTIONS');
  // The reporter has been redrawing all along.
  expect(terminal.screen()).toMatch(/Password[\s\S]*▶ Register[\s\S]*▶ Call[\s\S]*Test Files/);
  terminal.press('n');
  await terminal.shows('Verdicts: 1 pass, 0 fail, 0 inconclusive, 1 not-applicable');
  expect(terminal.screen()).toMatch(/still registered: The operator says that the device cannot do `deregister`/);
  if (mode === 'watch') {
    await terminal.shows('Waiting for file changes');
    terminal.press('q');
  }
  await terminal.shows(/exit code 0[\s\S]* icanon/);
  expect(terminal.leftovers()).toEqual([]);
});

test('Enter confirms, and Ctrl-C ends the run and gives the terminal back', async () => {
  const project = projectWith(
    {
      'a.spec.ts':
        "import { profile } from 'vitest-ims'; profile({ id: 'A', title: '' }, ({ ue }) => ue.hangUp().then(ue.answer));",
    },
    { options: { ue: 'manual', suites: false, network: await deviceNetwork() } },
  );
  const terminal = inTerminal(project, ['run']);
  await terminal.shows('▶ Hang up');
  terminal.press('Enter');
  await terminal.shows('▶ Answer');
  expect(terminal.leftovers()).toHaveLength(1);
  terminal.press('C-c');
  await terminal.shows(/exit code 130[\s\S]* icanon/);
  expect(terminal.leftovers()).toEqual([]);
});
