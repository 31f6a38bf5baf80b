import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, root, run } from '../harness/project.ts';

test('matchers/ packs as sip-message-matchers, and works with nothing but its own dependency', async () => {
  const uses = `
    const text = api.sip\`OPTIONS sip:a@example.com SIP/3.0\nContent-Length: 0\`;
    const { pass, message } = api.matchers.toConformTo.call({}, text, 'generic_sip_message');
    console.log(api.parse(text).method, pass, message().includes('RFC3261-7.1-3'));`;
  const cwd = folderWith({
    'esm.mjs': `import * as api from 'sip-message-matchers'; ${uses}`,
    'cjs.cjs': `const api = require('sip-message-matchers'); ${uses}`,
  });
  const packed = await run('npm', ['pack', '--pack-destination', cwd], { cwd: join(root, 'matchers') });
  expect(packed.code, packed.output).toBe(0);
  const tarball = readdirSync(cwd).find((name) => name.startsWith('sip-message-matchers'));
  const installed = join(cwd, 'node_modules/sip-message-matchers');
  mkdirSync(installed, { recursive: true });
  await run('tar', ['-xzf', tarball, '-C', installed, '--strip-components=1'], { cwd });
  symlinkSync(join(root, 'node_modules/saxes'), join(cwd, 'node_modules/saxes'));

  for (const file of ['esm.mjs', 'cjs.cjs']) {
    expect((await run(process.execPath, [file], { cwd })).output).toBe('OPTIONS false true\n');
  }
  const lint = await run(join(root, 'node_modules/.bin/publint'), ['--strict', tarball], { cwd });
  expect(lint.code, lint.output).toBe(0);
}, 180_000);
