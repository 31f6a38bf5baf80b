import { builtinEnvironments, type Environment } from 'vitest/runtime';
import { Stages } from './stages.ts';
import { stagesKey } from './stages-key.ts';

/** Vitest's Node environment, with an emulated IMS core for each test file that uses one. */
const environment: Environment = {
  ...builtinEnvironments.node,
  name: 'ims',
  viteEnvironment: 'ssr',
  async setup(global, options) {
    const node = await builtinEnvironments.node.setup(global, options);
    const stages = new Stages();
    global[stagesKey] = stages;
    return {
      async teardown() {
        delete global[stagesKey];
        await stages.closeAll();
        await node.teardown(global);
      },
    };
  },
};

export default environment;
