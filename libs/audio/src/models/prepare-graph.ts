import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { StemhouseError } from '#domain';
import type { ModelManifest } from './model-manifest.ts';

/** Checks the weights against their hash and returns the path of the graph to run. */
export async function prepareGraph(manifest: ModelManifest): Promise<string> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(manifest.file, { highWaterMark: 1 << 20 })) hash.update(chunk as Buffer);
  } catch (cause) {
    throw new StemhouseError('model_unavailable', `The file of model ${manifest.id} is missing.`, { cause });
  }
  if (hash.digest('hex') !== manifest.sha256) {
    throw new StemhouseError('model_unavailable', `The file of model ${manifest.id} does not match its hash.`);
  }
  return manifest.file;
}
