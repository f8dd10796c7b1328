import { extname, join } from 'node:path';
import { renderDrumPack } from '#audio';
import { CONTENT_TYPES, drumExportOptionsSchema, drumPackSchema } from '#domain';
import {
  completePackExport,
  type Database,
  type ExportedFile,
  type ObjectStorage,
  type PackAudio,
  publishWithinQuota,
  reportProgress,
} from '#platform';
import type { Publish, TaskContext, TaskHandler } from '../tasks/task-handler.ts';
import type { WorkerConfig } from '../worker-config.ts';
import { AttemptOutput } from './attempt-output.ts';
import { latestReporter } from './latest-reporter.ts';
import { downloadPackAudio } from './pack-audio.ts';

const PROGRESS_WHEN_RENDERED = 85;

const TYPE_OF_EXTENSION: Record<string, string> = {
  '.wav': CONTENT_TYPES.wav,
  '.zip': 'application/zip',
  '.json': 'application/json',
  '.mid': 'audio/midi',
};

export class PackExportHandler implements TaskHandler {
  constructor(
    private readonly config: WorkerConfig,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
  ) {}

  async run(context: TaskContext): Promise<Publish> {
    const { lease, scratchDirectory, logger } = context;
    const { snapshot, pack, ...order } = await this.database.client.packExport.findUniqueOrThrow({
      where: { id: lease.id },
      include: { pack: { select: { id: true, audio: true } } },
    });
    const options = drumExportOptionsSchema.parse(order.options);
    const report = latestReporter(context, ({ progress }: { progress: number }) =>
      reportProgress(this.database, 'pack_exports', lease, progress),
    );

    const audio = pack.audio as PackAudio;
    const outputDirectory = join(scratchDirectory, 'pack');
    const rendered = await renderDrumPack({
      // Only the rebuilds need the song.
      ...(await downloadPackAudio(this.storage, options.selected_only ? { ...audio, song: null } : audio, context)),
      pack: drumPackSchema.parse(snapshot),
      options,
      outputDirectory,
      onProgress: ({ fraction }) => report({ progress: Math.floor(fraction * PROGRESS_WHEN_RENDERED) }),
    });

    const output = new AttemptOutput(this.storage, context);
    const files: ExportedFile[] = [];
    // There can be thousands of hits, so they come in the ZIP only.
    for (const { name, role, cluster = null } of rendered.files.filter((file) => file.role !== 'hit')) {
      const contentType = TYPE_OF_EXTENSION[extname(name)] ?? 'text/plain';
      files.push({ name, role, cluster, ...(await output.storeFile(name, join(outputDirectory, name), contentType)) });
    }
    logger.info({ pack_id: pack.id, timings: rendered.timings }, 'Exported a sample pack');
    return (transaction) =>
      publishWithinQuota(transaction, lease, { objects: files, config: this.config }, () =>
        completePackExport(transaction, lease.id, files),
      );
  }
}
