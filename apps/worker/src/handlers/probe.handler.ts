import { join } from 'node:path';
import { DEFAULT_ZIP_LIMITS, probeUpload } from '#audio';
import { type Database, limitsOf, type ObjectStorage, originalKey, storableText } from '#platform';
import type { Publish, TaskContext, TaskHandler } from '../tasks/task-handler.ts';
import type { WorkerConfig } from '../worker-config.ts';

/** A ZIP must not be a way round the plan's limit on size. */
const UNPACKED_SHARE_OF_UPLOAD_LIMIT = 2;

/** Decodes an upload to learn its true length, which sets the price, or to refuse it. */
export class ProbeHandler implements TaskHandler {
  constructor(
    private readonly config: WorkerConfig,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
  ) {}

  async run({ lease: { id }, signal, scratchDirectory }: TaskContext): Promise<Publish> {
    const { filename, user } = await this.database.client.mediaAsset.findUniqueOrThrow({
      where: { id },
      select: { filename: true, user: { select: { plan: true } } },
    });
    const path = join(scratchDirectory, 'input');
    await this.storage.downloadToFile(originalKey(id), path, signal);
    const { maxDurationSeconds, maxUploadBytes } = limitsOf(user.plan, this.config);
    const maxUnpackedBytes = Math.min(
      DEFAULT_ZIP_LIMITS.maxUnpackedBytes,
      UNPACKED_SHARE_OF_UPLOAD_LIMIT * maxUploadBytes,
    );
    const {
      media,
      audioTracks = [],
      ...facts
    } = await probeUpload(
      { path, fileName: filename },
      {
        maxDurationSeconds,
        zipLimits: { ...DEFAULT_ZIP_LIMITS, maxUnpackedBytes },
        scratchFolder: scratchDirectory,
        signal,
      },
    );
    const { durationSeconds, sampleRate, channels, codec, warnings = [] } = media ?? {};
    const audio = { durationSeconds, sampleRate, channels, codec, warnings: warnings.map(storableText) };
    const tracks = audioTracks.map(({ title, language, ...track }) => ({
      ...track,
      title: title && storableText(title),
      language: language && storableText(language),
    }));
    return (transaction) =>
      transaction.mediaAsset.update({
        where: { id },
        data: { status: 'ready', ...facts, ...audio, audioTracks: tracks, hasVideo: media?.video !== undefined },
      });
  }
}
