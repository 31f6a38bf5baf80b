import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Site } from '../../../fixtures/core/site.ts';
import { tapped } from '../../harness/tap.ts';
import { ends, useNetwork } from './network.ts';

const { namespaces, runSpec } = useNetwork();
const descriptors = () => readdirSync('/proc/self/fd').length;
const register = ({ core, ue }) => core.preamble.register(ue);

test('no descriptor is left by a run, or by a core that cannot listen', async () => {
  await runSpec(register, { transport: 'tcp' });
  const before = descriptors();
  for (let count = 0; count < 10; count++) {
    expect((await runSpec(register, { transport: 'tcp' })).verdict).toBe('pass');
    const opening = Site.open({ address: ends.ue[6], esp: { namespace: namespaces.core } });
    await expect(opening).rejects.toThrow(/cannot listen on 2001:db8::20.*EADDRNOTAVAIL/);
  }
  await vi.waitFor(() => expect(descriptors()).toBeLessThanOrEqual(before), 10_000);
});

test('on another system the error says so', async () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  onTestFinished(() => platform.mockRestore());
  await expect(Site.open({ address: '::1', esp: {} })).rejects.toThrow('need Linux, and this is darwin');
});

test.each([
  ['udp', 60_000],
  ['tcp', 900_000],
])('virtual time waits for a message over %s with a body of %i bytes, either way', async (transport, size) => {
  const body = 'x'.repeat(size);
  const driver = tapped(() => ({
    outgoing: (message, send) =>
      send(
        message.cseq.method === 'OPTIONS'
          ? `${message.raw}`.replace(/Content-Length: .*/s, `Content-Length: ${size}\r\n\r\n${body}`)
          : message,
      ),
  }));
  const { error, session } = await runSpec(
    async ({ core, ue }) => {
      await core.preamble.register(ue);
      const options = core.request('OPTIONS', { body, headers: { 'Content-Type': 'text/plain' } });
      expect((await core.response(options, 'final')).body.length).toBe(size);
    },
    { driver, transport },
  );
  expect(error).toBeUndefined();
  expect(session.clock.now()).toBe(0);
});

test('a datagram that is too long is reported with the wait that it leaves unanswered', async () => {
  const { error } = await runSpec(async ({ core, ue }) => {
    await core.preamble.register(ue);
    await core.response(core.request('OPTIONS', { body: 'x'.repeat(70_000) }), 200);
  });
  expect(error.message).toMatch(/could not be sent.*EMSGSIZE/);
});
