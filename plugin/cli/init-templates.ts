export const pluginImport = "import { ims } from 'vitest-ims/plugin';";

export function configTemplate(driver: string): string {
  return `import { defineConfig } from 'vitest/config';
${pluginImport}

export default defineConfig({
  // Once your driver is filled in, put './${driver}' in the place of 'reference'.
  plugins: [ims({ ue: 'reference' })],
});
`;
}

export const specTemplate = `// A profile of your own. See node_modules/vitest-ims/docs/writing-a-profile.md.
import { expect, profile } from 'vitest-ims';

profile({ id: 'EXAMPLE-1', title: 'The UE acknowledges a busy reply' }, async ({ core, ue }) => {
  await core.preamble.register(ue);

  await ue.dial(core.remote.uri);
  const invite = await core.receive('INVITE');
  expect(invite).toHaveHeader('Contact');
  core.respond(invite, 486);

  expect(await core.receive('ACK')).toConformTo('generic_ACK-non2XX');
});
`;

export function driverTemplate(driver: string): string {
  return `// The remote control of your UE. Replace each todo().
// For a UE that takes command lines, speaks HTTP or is a container, a shorter driver will do:
// see node_modules/vitest-ims/docs/attaching-a-ue.md.
import { defineUe } from 'vitest-ims/drivers';

function todo(step: string): void {
  throw new Error(\`${driver} is not filled in yet: it has to \${step}.\`);
}

export default defineUe({
  name: 'my-ue',
  // What the UE claims. A profile that needs more is not applicable.
  declaration: { standard: 'sip', auth: ['digest'], transports: ['udp'] },

  // Called for each test. The UE comes up with this account and proxy, and does not register yet.
  async start({ core, subscriber, log }) {
    log(\`Account \${subscriber.publicId}, proxy \${core.address} port \${core.port} over \${core.transport}\`);
    todo('start the UE');

    // An action returns once it has begun, and does not wait for the network. Delete those that the UE lacks.
    return {
      register: () => todo('register'),
      deregister: () => todo('end any call and remove the registration'),
      dial: (uri) => todo(\`call \${uri}\`),
      answer: () => todo('accept the call that is ringing'),
      reject: () => todo('turn down the call that is ringing'),
      hangUp: () => todo('end or cancel the call'),
      sendOptions: (uri) => todo(\`send OPTIONS to \${uri}\`),
      stop: () => todo('stop the UE'),
    };
  },
});
`;
}
