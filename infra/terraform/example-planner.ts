import { ProjectFiles } from '../project-files.ts';
import { EXAMPLE_ENVIRONMENT, Module } from './module.ts';
import { type Plan, planExample } from './plan.ts';
import { loadProviderSchema } from './provider-schema.ts';
import type { ValueMap } from './syntax.ts';

/** Reads the files once, and plans them with any variables changed. */
export async function examplePlanner(files = new ProjectFiles()): Promise<(changes?: ValueMap) => Plan> {
  const schema = await loadProviderSchema();
  const root = new Module(files, EXAMPLE_ENVIRONMENT);
  return (changes) => planExample(files, root, schema, changes);
}
