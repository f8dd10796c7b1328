import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { type ModelFile, StemhouseError } from '#domain';
import { noteProgress } from '../processes/progress.ts';
import type { LocatedModel } from './installed-models.ts';

export async function sha256OfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) {
    hash.update(chunk as Buffer);
    noteProgress();
  }
  return hash.digest('hex');
}

/** Throws unless each of the files, by default all of the model's, is there and has its hash. */
export async function verifyModel(
  { manifest, directory }: LocatedModel,
  files: ModelFile[] = manifest.files,
): Promise<void> {
  for (const { name, sha256 } of files) {
    const file = `The file ${name} of model ${manifest.id}`;
    const actual = await sha256OfFile(join(directory, name)).catch((cause: unknown) => {
      throw new StemhouseError('model_unavailable', `${file} is missing or unreadable.`, { cause });
    });
    if (actual !== sha256) throw new StemhouseError('model_unavailable', `${file} does not match its hash.`);
  }
}
