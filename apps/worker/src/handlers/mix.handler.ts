import { join } from 'node:path';
import { renderMix } from '#audio';
import { CONTENT_TYPES, type MixGains, type OutputFormat } from '#domain';
import type { Database, ObjectStorage } from '#platform';
import type { Publish, TaskContext, TaskHandler } from '../tasks/task-handler.ts';
import { AttemptOutput } from './attempt-output.ts';

export class MixHandler implements TaskHandler {
  constructor(
    private readonly database: Database,
    private readonly storage: ObjectStorage,
  ) {}

  async run(context: TaskContext): Promise<Publish> {
    const { lease, signal, scratchDirectory } = context;
    const where = { id: lease.id };
    const mix = await this.database.client.mix.findUniqueOrThrow({
      where,
      include: { job: { select: { tracks: true, asset: true } } },
    });
    const gains = mix.gains as MixGains;
    const format = mix.format as OutputFormat;

    const tracks = [];
    for (const { name, objectKey } of mix.job.tracks) {
      const gain = gains[name];
      if (gain === undefined) continue;
      const path = join(scratchDirectory, name);
      await this.storage.downloadToFile(objectKey, path, signal);
      tracks.push({ path, gain });
    }
    const name = `mix.${format}`;
    const outputPath = join(scratchDirectory, name);
    await renderMix({
      tracks,
      outputPath,
      format,
      signal,
      durationSeconds: mix.job.asset.durationSeconds ?? undefined,
    });

    const stored = await new AttemptOutput(this.storage, context).storeFile(name, outputPath, CONTENT_TYPES[format]);
    return (transaction) => transaction.mix.update({ where, data: { status: 'completed', ...stored } });
  }
}
