import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writeHostPort } from '../../matchers/sip/host.ts';
import { live, request } from '../fixtures/net/client.ts';

/** Starts `openssl s_client`, which gives up on a certificate that it cannot verify. */
function openssl({ address, ports, certificate }, { trusts = true, args }) {
  const folder = mkdtempSync(join(tmpdir(), 'vitest-ims-tls-'));
  const file = join(folder, 'core.pem');
  writeFileSync(file, certificate);
  const common = ['s_client', '-quiet', '-verify_return_error', '-connect', writeHostPort(address, ports.tls)];
  const child = spawn('openssl', [...common, ...(trusts ? ['-CAfile', file] : []), ...args]);
  onTestFinished(() => {
    child.kill();
    rmSync(folder, { recursive: true });
  });
  const client = { output: '', write: (text) => child.stdin.write(text) };
  child.stdout.on('data', (chunk) => {
    client.output += chunk;
  });
  return client;
}

test.each([
  ['-tls1_3', 4],
  ['-tls1_2', 6],
])('openssl %s on IPv%i verifies the name and the address, and exchanges SIP', (version, family) =>
  live(
    async ({ core, peer }) => {
      const at = peer.context.core;
      const args = [version, '-verify_hostname', 'p.a1.under.test.com', '-verify_ip', at.address];
      const client = openssl(at, { args });
      client.write(`\r\n\r\n${request('tls')}`);
      core.respond(await core.receive('MESSAGE'), 200);
      await vi.waitFor(() => expect(client.output).toMatch(/^\r\nSIP\/2.0 200 OK\r\n/), 5000);
    },
    { network: { family } },
  ),
);

test.each([
  [{ trusts: false, args: [] }, /unknown ca/],
  [{ args: ['-verify_hostname', 'other.test.com'] }, /bad certificate/],
  [{ args: ['-tls1_2', '-cipher', 'AES128-SHA'] }, /no shared cipher/],
])('the handshake of openssl with %j fails, and the trace says %s', (options, reason) =>
  live(async ({ core, peer }) => {
    openssl(peer.context.core, options);
    await vi.waitFor(() => expect(core.trace.entries).toHaveLength(1), 5000);
    expect(core.trace.entries[0].remark).toMatchObject({
      label: 'TLS handshake failed',
      reason: expect.stringMatching(reason),
    });
  }),
);
