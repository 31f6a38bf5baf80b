// With IMS_SCREENSHOTS set to a folder, the pictures are kept there.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { requireProgram } from '../../fixtures/ue/drivers/locate.ts';
import { faultyProject, someProfiles } from '../harness/faulty-project.ts';
import { cleanEnv, root, runVitest } from '../harness/project.ts';

let browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: requireProgram('chromium', 'chromium') });
}, 60_000);
afterAll(() => browser?.close(), 60_000);

async function open(url) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
  onTestFinished(() => page.close());
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(url);
  return { page, requests };
}

const keep = (page, name) =>
  process.env.IMS_SCREENSHOTS && page.screenshot({ path: join(process.env.IMS_SCREENSHOTS, name) });

async function openReport(env) {
  const project = faultyProject();
  await runVitest(project, someProfiles, env);
  return open(pathToFileURL(join(project, 'ims-report/index.html')).href);
}

test('index.html shows the run, and an arrow opens its message', async () => {
  const { page, requests } = await openReport();
  const text = await page.locator('main').innerText();
  for (const fact of ['Example phone', 'T1 2 s', 'virtual', 'nothing was wrapped in ESP', 'SE: Sessions', '3 fail'])
    expect(text).toContain(fact);
  await keep(page, 'overview.png');

  const profile = page.locator('#UE-SE-B-5-DIP');
  const message = page.locator('.message:visible');
  expect(await message.count()).toBe(0);
  await profile.evaluate((element) => element.previousElementSibling.previousElementSibling.scrollIntoView());
  await profile.getByRole('link', { name: 'CANCEL', exact: true }).click();
  expect(await message.innerText()).toMatch(/CANCEL sip:UEa2_public_1@under\.test\.com SIP\/2\.0\nVia: .*z9hG4bK0c11e/);
  await keep(page, 'report.png');
  await message.getByText('Close').click();
  expect(await message.count()).toBe(0);
  expect(requests).toHaveLength(1);
});

test('text from the UE stays text in index.html', async () => {
  const { page } = await openReport({ CARELESS: '1' });
  await page.locator('#UE-SR-B-10-DIP').getByRole('link', { name: /^486/ }).click();
  expect(await page.locator('.message:visible pre').innerText()).toContain(
    '486 <script>document.title="run"</script><img src=x onerror=alert(1)>]]>\\x1b[2J\\u202e',
  );
  expect([await page.title(), await page.locator('script, img').count()]).toEqual(['Conformance of Example phone', 0]);
});

test('@vitest/ui shows the ladder inline, for a pass and for a failure', async () => {
  const args = [
    join(root, 'node_modules/vitest/vitest.mjs'),
    'watch',
    '--ui',
    '--no-open',
    '--api.host=127.0.0.1',
    'UE-SE-B-5.',
  ];
  const vitest = spawn(process.execPath, args, { cwd: faultyProject(), env: cleanEnv({ CI: '' }) });
  onTestFinished(async () => {
    vitest.kill();
    await once(vitest, 'close');
  });
  let output = '';
  for (const stream of [vitest.stdout, vitest.stderr]) stream.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 60_000 }).toContain('Verdicts:');

  const { page } = await open(/http:\/\/127\.0\.0\.1:\d+\/__vitest__\/\S*/.exec(output)[0]);
  for (const id of ['UE-SE-B-5-AKA', 'UE-SE-B-5-DIP']) {
    await page.getByText(`${id} The UE`).first().click();
    const ladder = page.locator('img[src^="data:image/svg"]');
    await expect.poll(() => ladder.evaluate((image) => image.naturalWidth), { timeout: 20_000 }).toBe(660);
    if (id.endsWith('AKA')) await page.getByText('max-forwards-is-70').first().waitFor();
    else await page.getByText('cancel-via-matches-invite').first().waitFor();
    await keep(page, `ui-${id}.png`);
  }
});
