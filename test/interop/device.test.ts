import { expect, onTestFinished, test, vi } from 'vitest';
import { baresip } from '../../fixtures/ue/drivers/baresip.ts';
import { deviceNetwork } from '../harness/ports.ts';
import { runSpec } from '../harness/run.ts';

test('the postamble ends a call of baresip and has it deregister', async () => {
  const warn = vi.spyOn(console, 'warn');
  onTestFinished(() => warn.mockRestore());
  const { verdict, session } = await runSpec(
    async ({ core, ue }) => {
      await core.preamble.register(ue);
      await ue.dial(core.remote.uri);
      core.respond(await core.receive('INVITE'), 200);
    },
    { driver: baresip, declaration: { device: true }, network: await deviceNetwork() },
  );
  const answers = session.trace.entries.filter(({ message, original }) => message?.status === 200 && !original);
  expect(answers.map(({ message }) => message.cseq.method)).toEqual(['REGISTER', 'INVITE', 'BYE', 'REGISTER']);
  expect([verdict, warn.mock.calls]).toEqual(['pass', []]);
});
