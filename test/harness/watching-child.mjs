import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { startVitest } from 'vitest/node';

let ended;
const reporter = {
  onTestRunEnd(modules) {
    const testsOf = (module) =>
      [...module.children.allTests()].map((test) => ({ state: test.result().state, ...test.meta().ims }));
    ended = Object.fromEntries(modules.map((module) => [basename(module.moduleId), testsOf(module)]));
  },
  onWatcherStart: () => process.send(ended),
};
const vitest = await startVitest('test', process.argv.slice(2), { watch: true, reporters: ['default', reporter] });

const listenersOf = (emitter) => emitter.eventNames().reduce((sum, name) => sum + emitter.listenerCount(name), 0);

process.on('message', async () => {
  // Workers end a moment after their run.
  await setTimeout(1000);
  for (let pass = 0; pass < 3; pass++) globalThis.gc();
  const threads = readdirSync('/proc/self/task');
  const { heapUsed, external, rss } = process.memoryUsage();
  process.send({
    counts: {
      descriptors: readdirSync('/proc/self/fd').length,
      threads: threads.length,
      children: threads.flatMap((id) => readFileSync(`/proc/self/task/${id}/children`, 'utf8').match(/\d+/g) ?? [])
        .length,
      listeners: [process, process.stdout, process.stderr, vitest.vite.watcher].map(listenersOf),
      runFolder: readdirSync(vitest.projects[0].config.env.IMS_RUN_DIR).length,
    },
    heap: heapUsed + external,
    rss,
  });
});
process.on('disconnect', () => process.exit());
