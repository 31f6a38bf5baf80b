/** An environment and its tests have separate module graphs, so they meet on the global object. */
export const stagesKey = Symbol.for('vitest-ims.stages');
