import { expect, test } from 'vitest';
import { projectWith, runVitest } from '../harness/project.ts';

test('tags select bundled profiles and the user’s own, also where the user defines one of them', async () => {
  const spec = `
    import { profile } from 'vitest-ims';
    profile({ id: 'OWN', title: 'own', auth: ['aka', 'digest'] }, () => {});`;
  const project = projectWith({ 'own.spec.ts': spec }, { options: {}, test: { tags: [{ name: 'aka' }] } });
  const { code, output, tests } = await runVitest(project, ['own.spec', 'UE-SE-B-5.', '--tags-filter=aka']);
  expect(code, output).toBe(0);
  expect(tests.flatMap(({ ims }) => ims?.id ?? []).sort()).toEqual(['OWN-AKA', 'UE-SE-B-5-AKA']);
});
