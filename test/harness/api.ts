// Stands in for 'vitest-ims' in the product's tests. Its `profile` keeps the spec, so that a test can run it on any UE.
import { variantsOf } from '../../plugin/definition.ts';

export * from '../../plugin/index.ts';

export const collected = new Map();

export function profile(definition, body) {
  for (const variant of variantsOf(definition)) collected.set(variant.id, { variant, body });
}
