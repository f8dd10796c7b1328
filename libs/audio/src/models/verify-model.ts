import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { StemhouseError } from '#domain';
import type { ModelManifest } from './model-manifest.ts';

export async function sha256OfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

export async function verifyModel({ id, file, sha256 }: ModelManifest): Promise<void> {
  const actual = await sha256OfFile(file).catch((cause: unknown) => {
    throw new StemhouseError('model_unavailable', `The file of model ${id} is missing or unreadable.`, { cause });
  });
  if (actual !== sha256)
    throw new StemhouseError('model_unavailable', `The file of model ${id} does not match its hash.`);
}
