import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { requireProgram } from '../../fixtures/ue/drivers/locate.ts';
import { freePorts } from '../../fixtures/ue/drivers/program-ports.ts';
import { folderWith, run } from '../harness/project.ts';
import { runSpec } from '../harness/run.ts';

const scenario = readFileSync(new URL('sipp-register.xml', import.meta.url), 'utf8');
// SIPp keeps keys in C strings and reads them as scenario text, so these are plain letters.
const keys = { k: 'theKeyOfTheUsim1', op: 'theOperatorsKey2', amf: 'AM' };
const subscriber = Object.fromEntries(
  Object.entries(keys).map(([name, key]) => [name, Buffer.from(key).toString('hex')]),
);

async function registerSipp(ownKeys) {
  const command = requireProgram('sipp', 'sip-tester');
  let ended;
  const driver = {
    name: 'SIPp',
    declaration: { standard: 'sip', auth: ['aka'], families: [4], patience: 3 },
    start: ({ core, host, subscriber }) => ({
      async register() {
        const values = { ...subscriber, ...ownKeys };
        const cwd = folderWith({ 'register.xml': scenario.replace(/\{(\w+)\}/g, (_, name) => values[name]) });
        const port = await freePorts(host.address);
        const args = `-sf register.xml -m 1 -nostdin -timeout 10 -timeout_error -auth_uri ${subscriber.domain}`;
        const local = `-i ${host.address} -p ${port} -mi ${host.address} -mp ${port + 2} -ci ${host.address}`;
        ended = run(command, `${args} ${local} ${core.address}:${core.port}`.split(' '), { cwd });
      },
      stop: () => ended,
    }),
  };
  const outcome = await runSpec(({ core, ue }) => core.preamble.register(ue), { driver, auth: 'aka', subscriber });
  const messages = outcome.session.trace.entries.filter(({ original }) => !original).map(({ message }) => message);
  return { ...outcome, sipp: await ended, flow: messages.map(({ method, status }) => method ?? status), messages };
}

test('SIPp, with its own Milenage, accepts the core’s challenge and registers', async () => {
  const { verdict, sipp, flow, messages } = await registerSipp(keys);
  expect([verdict, sipp.code], sipp.output).toEqual(['pass', 0]);
  expect(flow).toEqual(['REGISTER', 401, 'REGISTER', 200]);
  expect(messages[2].header('authorization')).toContain('algorithm=AKAv1-MD5');
});

test.each(['k', 'op'])('with a wrong %s it finds the core’s MAC wrong, and does not register', async (name) => {
  const { verdict, reason, sipp, flow } = await registerSipp({ ...keys, [name]: 'someOtherKey3456' });
  expect([verdict, reason]).toEqual(['inconclusive', expect.stringContaining('Most likely its K')]);
  expect(sipp.output).toContain('MAC != ');
  expect(flow).toEqual(['REGISTER', 401]);
});
