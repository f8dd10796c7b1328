import { join } from 'node:path';
import { renderMix } from '#audio';
import {
  contentTypeOf,
  type MixFormat,
  type MixGains,
  pricedSelection,
  type SeparationOptions,
  StemhouseError,
} from '#domain';
import { type Database, type ObjectStorage, publishWithinQuota } from '#platform';
import type { Publish, TaskContext, TaskHandler } from '../tasks/task-handler.ts';
import type { WorkerConfig } from '../worker-config.ts';
import { AttemptOutput } from './attempt-output.ts';
import { downloadOriginalAudio } from './original-audio.ts';

export class MixHandler implements TaskHandler {
  constructor(
    private readonly config: WorkerConfig,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
  ) {}

  async run(context: TaskContext): Promise<Publish> {
    const { lease, signal, scratchDirectory } = context;
    const where = { id: lease.id };
    const mix = await this.database.client.mix.findUniqueOrThrow({
      where,
      include: { job: { include: { tracks: { orderBy: { position: 'asc' } }, asset: true } } },
    });
    const gains = mix.gains as MixGains;
    const format = mix.format as MixFormat;
    const { asset, options, selectedSeconds } = mix.job;
    if (format === 'mp4' && asset.purgedAt) {
      throw new StemhouseError('expired', 'The original video passed its retention date before the mix was made.');
    }
    const selection = pricedSelection(asset, options as SeparationOptions);
    const original =
      format === 'mp4' ? { path: await downloadOriginalAudio(this.storage, asset, context), selection } : undefined;

    const tracks = [];
    for (const { name, objectKey } of mix.job.tracks) {
      const gain = gains[name];
      if (gain === undefined) continue;
      const path = join(scratchDirectory, name);
      await this.storage.downloadToFile(objectKey, path, signal);
      tracks.push({ path, gain, name });
    }
    const name = `mix.${format}`;
    const outputPath = join(scratchDirectory, name);
    await renderMix({
      tracks,
      outputPath,
      format,
      original,
      signal,
      durationSeconds: selectedSeconds ?? asset.durationSeconds ?? undefined,
    });

    const stored = await new AttemptOutput(this.storage, context).storeFile(name, outputPath, contentTypeOf(format));
    const objects = format.endsWith('mp4') ? [stored] : [];
    return (transaction) =>
      publishWithinQuota(transaction, lease, { objects, config: this.config }, async () => {
        await transaction.mix.update({ where, data: { status: 'completed', ...stored } });
      });
  }
}
