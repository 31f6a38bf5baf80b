import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith, root, runVitest } from '../harness/project.ts';

test('the manual’s commandUe module for baresip passes UE-SE-B-5-DIP, and on the scaled clock UE-TM-B-3-DIP', async () => {
  const page = readFileSync(join(root, 'docs/attaching-a-ue.md'), 'utf8');
  const [, module] = page.match(/## Command lines.*?```ts\n(.*?)```/s);
  const files = {
    'ue.ts': module.replace('vitest-ims/drivers', 'vitest-ims').replace("standard: 'sip'", "$&, clock: 'scaled'"),
  };
  const filter = ['UE-SE-B-5.spec', 'UE-TM-B-3.spec', '-t', 'DIP'];
  const { code, output, tests } = await runVitest(projectWith(files, { options: {} }), filter, { IMS_UE: './ue.ts' });
  expect(code, output).toBe(0);
  const passed = tests.filter(({ ims }) => ims?.verdict === 'pass').map(({ ims }) => `${ims.id} ${ims.run.clock}`);
  expect(passed.sort()).toEqual(['UE-SE-B-5-DIP scaled', 'UE-TM-B-3-DIP scaled']);
});
