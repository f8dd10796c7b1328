import { join } from 'node:path';
import { probeMedia } from '#audio';
import { type Database, limitsOf, type ObjectStorage, originalKey, storableText } from '#platform';
import type { Publish, TaskContext, TaskHandler } from '../tasks/task-handler.ts';
import type { WorkerConfig } from '../worker-config.ts';

/** Decodes an upload to learn its true length, which sets the price, or to refuse it. */
export class ProbeHandler implements TaskHandler {
  constructor(
    private readonly config: WorkerConfig,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
  ) {}

  async run({ lease: { id, userId }, signal, scratchDirectory }: TaskContext): Promise<Publish> {
    const { plan } = await this.database.client.user.findUniqueOrThrow({ where: { id: userId } });
    const path = join(scratchDirectory, 'input');
    await this.storage.downloadToFile(originalKey(id), path, signal);
    const { maxDurationSeconds } = limitsOf(plan, this.config);
    const { durationSeconds, sampleRate, channels, codec, warnings } = await probeMedia(path, {
      maxDurationSeconds,
      signal,
    });
    return (transaction) =>
      transaction.mediaAsset.update({
        where: { id },
        data: { status: 'ready', durationSeconds, sampleRate, channels, codec, warnings: warnings.map(storableText) },
      });
  }
}
