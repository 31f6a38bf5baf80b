// A project whose UE fails UE-SE-B-5 and is careless with text and secrets, for the tests of reports.
import { join } from 'node:path';
import { projectWith, root } from './project.ts';

export const password = 'hunter2&<pass>';
export const hostile = '<script>document.title="run"</script><img src=x onerror=alert(1)>]]>\u001b[2J\u202e';

const driver = `
  import { Draft } from 'vitest-ims';
  import { tapped } from ${JSON.stringify(join(root, 'test/harness/tap.ts'))};
  export default {
    ...tapped(({ subscriber, auth }) => ({
      outgoing(message, send) {
        const draft = Draft.from(message);
        const isCareless = process.env.CARELESS;
        if (message.method === 'CANCEL' && auth === 'digest') {
          const secrets = isCareless ? ';x="' + [subscriber.password, subscriber.k.toUpperCase(), subscriber.op] + '"' : '';
          draft.set('Via', message.topVia.text.replace(message.topVia.branch, 'z9hG4bK0c11e') + secrets);
        }
        if (message.method === 'CANCEL' && auth === 'aka') draft.set('Max-Forwards', 69);
        if (message.status === 482) draft.startLine = 'SIP/2.0 486 ' + (isCareless ? ${JSON.stringify(hostile)} : 'Busy Here');
        send(draft);
      },
    })),
    name: 'Example phone',
  };`;

/** File filters for a few profiles. */
export const someProfiles = ['UE-SE-B-5.', 'UE-SR-B-10.', 'UE-TM-B-3.', 'UE-RG-B-23.'];

export function faultyProject(options = {}) {
  return projectWith(
    { 'ue.ts': driver },
    { options: { ue: './ue.ts', seed: 'fixed', subscriber: { password }, ...options } },
  );
}
