import { expect, test, vi } from 'vitest';
import { containerUe } from '../../fixtures/ue/drivers/container.ts';
import { settle } from '../../plugin/settings.ts';
import { runSuite } from '../harness/suites.ts';

vi.mock('../../fixtures/ue/drivers/container-runtime.ts');

const lab = (version) => ({ IMS_LAB: JSON.stringify({ version, namespaces: { router: '/r', ue: '/u' } }) });

test.each([
  [{ initialisation: 'dhcp' }, {}, /`network.initialisation` .* The valid values are: ra, dhcpv6/],
  [{ interface: 'eth1\nlink del eth0' }, {}, /the name of a network interface/],
  [{ interface: '' }, {}, /the name of a network interface/],
  [{ interface: 'eth1', address: '192.0.2.1' }, {}, /`network.address` and the option `network.interface` each say/],
  [{ interface: 'eth1' }, lab(1), /`network.interface` and `vitest-ims lab` each say/],
  [{ address: '192.0.2.1' }, lab(1), /`network.address` and `vitest-ims lab` each say/],
  [{}, lab(2), /IMS_LAB was not set by this version/],
  [{}, { IMS_LAB: '1' }, /IMS_LAB was not set by this version/],
])('the network %j with %j is refused', (network, env, message) => {
  expect(() => settle({ network }, '.', env)).toThrow(message);
});

test('loopback ignores the initialisation', async () => {
  const { verdict, session } = await runSuite('UE-RG-B-8-AKA', undefined, { network: { initialisation: 'dhcpv6' } });
  expect([verdict, session.trace.entries[0].message.method]).toEqual(['pass', 'REGISTER']);
});

test('a container is refused in the lab, since it would start outside', async () => {
  await expect(containerUe({ image: 'ue', declaration: {}, actions: {} }).start({ lab: {} })).rejects.toThrow(
    'outside the lab',
  );
});
