// Two namespaces on one veth pair, for a core and a UE with real ESP.
import { execFileSync } from 'node:child_process';
import { afterAll, beforeAll } from 'vitest';
import { Site } from '../../../fixtures/core/site.ts';
import { Namespace } from '../../../fixtures/net/linux/namespace.ts';
import { referenceUe } from '../../../fixtures/ue/reference/index.ts';
import { variantsOf } from '../../../plugin/definition.ts';
import { runProfile } from '../../../plugin/run-profile.ts';
import { collected } from '../../harness/api.ts';
import { openStage } from '../../harness/run.ts';

export const ends = {
  core: { 6: '2001:db8::10', 4: '192.0.2.10', mac: '02:00:00:00:00:10' },
  ue: { 6: '2001:db8::20', 4: '192.0.2.20', mac: '02:00:00:00:00:20' },
};

const ip = (namespace, ...lines) =>
  namespace.run(() => execFileSync('ip', ['-batch', '-'], { input: lines.join('\n') }));

/** Lays the network for the tests of one file. */
export function useNetwork() {
  const namespaces = {};
  beforeAll(() => {
    Object.assign(namespaces, { core: Namespace.create(), ue: Namespace.create() });
    ip(namespaces.core, `link add eth0 type veth peer name eth0 netns ${namespaces.ue.path}`);
    const sides = [
      [namespaces.core, ends.core, ends.ue],
      [namespaces.ue, ends.ue, ends.core],
    ];
    for (const [namespace, own] of sides) ip(namespace, 'link set lo up', `link set eth0 address ${own.mac} up`);
    for (const [namespace, own, peer] of sides) {
      ip(
        namespace,
        `address add ${own[6]}/64 dev eth0 nodad`,
        `address add ${own[4]}/24 dev eth0`,
        ...[4, 6].map((family) => `neighbour add ${peer[family]} lladdr ${peer.mac} dev eth0`),
      );
    }
  });
  afterAll(() => {
    for (const namespace of Object.values(namespaces)) namespace.close();
  });

  async function onStage(use, { driver, family = 6, transport = 'udp', declaration, ...options } = {}) {
    const stage = await openStage(driver, { declaration: { transports: [transport], ...declaration }, ...options });
    await stage.site.close();
    stage.site = await Site.open({
      address: ends.core[family],
      transports: [],
      esp: { namespace: namespaces.core, ue: { address: ends.ue[family], namespace: namespaces.ue } },
    });
    return use(stage).finally(() => stage.close());
  }

  const run = ({ variant, body }, options) => onStage((stage) => runProfile(stage, variant, body), options);
  const [variant] = variantsOf({ id: 'spec', title: 'spec', auth: 'aka' });
  return {
    namespaces,
    onStage,
    runSuite: (id, options) => run(collected.get(id), options),
    runSpec: (body, options) => run({ variant, body }, options),
  };
}

/** A UE whose operating system is changed: `change(host)` gives its own `open` or `protect`. */
export function withHost(change, inner = referenceUe()) {
  return {
    ...inner,
    start({ host, ...context }) {
      const { address, esp } = host;
      const own = { address, esp, open: (options) => host.open(options), protect: (sas) => host.protect(sas) };
      return inner.start({ ...context, host: { ...own, ...change(host) } });
    },
  };
}
