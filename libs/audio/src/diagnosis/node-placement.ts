import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

interface ProfileEvent {
  cat?: string;
  name: string;
  args?: { op_name?: string; provider?: string };
}

const KERNEL_SUFFIX = '_kernel_time';

/**
 * The nodes that ran on the CPU, as `Operator name`, by the profiles that onnxruntime wrote to a folder. It gives a node
 * to the CPU without a word when the provider that was asked for cannot take it.
 */
export async function nodesOnCpu(profileFolder: string): Promise<string[]> {
  const nodes = new Set<string>();
  for (const file of await readdir(profileFolder)) {
    const events = JSON.parse(await readFile(join(profileFolder, file), 'utf8')) as ProfileEvent[];
    for (const { cat, name, args } of events) {
      if (cat !== 'Node' || !name.endsWith(KERNEL_SUFFIX) || args?.provider !== 'CPUExecutionProvider') continue;
      nodes.add(`${args.op_name ?? ''} ${name.slice(0, -KERNEL_SUFFIX.length)}`);
    }
  }
  return [...nodes];
}
