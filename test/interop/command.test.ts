import { expect, test } from 'vitest';
import { projectWith, runVitest } from '../harness/project.ts';
import { manualsCommandUe } from './manuals-driver.ts';

test('the manual’s commandUe module for baresip passes UE-SE-B-5-DIP, and on the scaled clock UE-TM-B-3-DIP', async () => {
  const files = { 'ue.ts': manualsCommandUe().replace("standard: 'sip'", "$&, clock: 'scaled'") };
  const filter = ['UE-SE-B-5.spec', 'UE-TM-B-3.spec', '-t', 'DIP'];
  const { code, output, tests } = await runVitest(projectWith(files, { options: {} }), filter, { IMS_UE: './ue.ts' });
  expect(code, output).toBe(0);
  const passed = tests.filter(({ ims }) => ims?.verdict === 'pass').map(({ ims }) => `${ims.id} ${ims.run.clock}`);
  expect(passed.sort()).toEqual(['UE-SE-B-5-DIP scaled', 'UE-TM-B-3-DIP scaled']);
});
