import { createRequire } from 'node:module';

/** A CommonJS package that is loaded on first use, for readers that cannot await an import. */
export function onDemand<Module>(name: string): () => Module {
  const require = createRequire(import.meta.url);
  return () => require(name);
}
