import { beforeEach } from 'vitest';

// Vitest sets up an automatic fixture in the first hook of a test. This one has no time limit, so a file can queue
// for a device without using up the time of its first test.
beforeEach(() => {}, Number.POSITIVE_INFINITY);

// A forked worker with open sockets would outlive a Vitest that was interrupted, and its UE with it.
const watchesParent = Symbol.for('vitest-ims.watches-parent');
if (globalThis.process?.connected && !(watchesParent in process)) {
  Object.assign(process, { [watchesParent]: true });
  process.once('disconnect', () => process.kill(process.pid, 'SIGKILL'));
}
