// Real Vitest in watch mode, in a process of its own, driven through its Node API by watching-child.mjs.
import { fork } from 'node:child_process';
import { on, once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { cleanEnv } from './project.ts';

/** `run()` resolves with the next run that ends: each file's tests, by the file's name. */
export function watching(cwd, filters = []) {
  const child = fork(fileURLToPath(new URL('watching-child.mjs', import.meta.url)), filters, {
    cwd,
    env: cleanEnv(),
    execArgv: ['--expose-gc'],
    silent: true,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const ended = new AbortController();
  const exit = once(child, 'close').then(() => ended.abort());
  const messages = on(child, 'message', { signal: ended.signal });
  const next = () =>
    messages.next().then(
      ({ value }) => value[0],
      () => Promise.reject(new Error(`Vitest has exited:\n${output}`)),
    );
  onTestFinished(({ task }) => {
    if (task.result.state === 'fail') console.log(output.slice(-4000));
    child.kill();
    return exit;
  });
  return {
    output: () => output,
    run: next,
    /** What the process holds, once it is at rest. */
    measure() {
      child.send('measure');
      return next();
    },
  };
}
