import { mkdtempDisposable, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { exportTrack } from '#audio';
import {
  appendToIndex,
  baseName,
  exportFiles,
  type ExportOptions,
  exportOptionsSchema,
  INDEX_FILE_NAMES,
  readSongIndex,
  type TrackDetails,
} from '#domain';
import {
  type Database,
  finishExport,
  isOutage,
  type ObjectStorage,
  publishWithinQuota,
  reportProgress,
  storableText,
  type TrackResult,
} from '#platform';
import { toTaskFailure } from '../tasks/task-failure.ts';
import type { Publish, TaskContext, TaskHandler, Yield } from '../tasks/task-handler.ts';
import type { WorkerConfig } from '../worker-config.ts';
import { AttemptOutput } from './attempt-output.ts';
import { type ArchiveEntry, ExportTurns } from './export-turns.ts';
import { TRACK_SOURCES, TrackFiles, type TrackRecord } from './export-track-files.ts';
import { latestReporter } from './latest-reporter.ts';

/** The rest is left for storing the ZIP, so that 100 means ready. */
const PROGRESS_WHEN_CONVERTED = 95;

export class ExportHandler implements TaskHandler {
  constructor(
    private readonly config: WorkerConfig,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
  ) {}

  async run(context: TaskContext): Promise<Publish | Yield> {
    const { lease, scratchDirectory } = context;
    const { tracks, existingIndex, ...record } = await this.database.client.export.findUniqueOrThrow({
      where: { id: lease.id },
      include: { tracks: { where: { status: 'pending' }, orderBy: { position: 'asc' }, include: TRACK_SOURCES } },
    });
    const options = exportOptionsSchema.parse(record.options);
    const report = latestReporter<{ progress: number }>(context, ({ progress }) =>
      reportProgress(this.database, 'exports', lease, progress),
    );

    const output = new AttemptOutput(this.storage, context);
    const turns = new ExportTurns(this.storage, output, context);
    const { results } = turns;
    for (const [done, track] of tracks.entries().drop(results.length)) {
      const onProgress = (fraction: number): void =>
        report({ progress: Math.floor(((done + fraction) / tracks.length) * PROGRESS_WHEN_CONVERTED) });
      const { files, ...result } = await context
        .throughOutages(() => this.convert(track, options, context, onProgress))
        .catch((error: unknown) => ({ ...this.trackFailure(error, context), files: [] }));
      turns.add({ ...result, position: track.position }, files);
      onProgress(1);
      if (results.length < tracks.length && (await context.isTurnOver())) return turns.yield();
    }

    const entries = await turns.allFiles();
    if (options.index && entries.length > 0) {
      const added = tracks
        .filter(({ isListed }, at) => !isListed && results[at]?.status === 'exported')
        .map(({ indexNumber, details }) => ({
          title: '',
          artist: '',
          ...(details as TrackDetails),
          index: indexNumber,
        }));
      const index = readSongIndex(options.index, existingIndex ?? undefined, options.encoding);
      const path = join(scratchDirectory, 'index');
      await writeFile(path, appendToIndex(index, added, options.replacement).bytes);
      entries.push({ name: INDEX_FILE_NAMES[options.index], path });
    }
    const archive = entries.length > 0 ? await output.storeZip('export.zip', entries) : undefined;
    return (transaction) =>
      publishWithinQuota(transaction, lease, { objects: [archive], config: this.config }, () =>
        finishExport(transaction, lease.id, { results, archive }, this.config.OUTPUT_RETENTION_DAYS),
      );
  }

  /** Only the finished files outlast the call, so the disk holds one track's sources at a time. */
  private async convert(
    track: TrackRecord,
    options: ExportOptions,
    { scratchDirectory, signal }: TaskContext,
    onProgress: (fraction: number) => void,
  ): Promise<Omit<TrackResult, 'position'> & { files: ArchiveEntry[] }> {
    await using folder = await mkdtempDisposable(join(scratchDirectory, 'track-'));
    const { paths, graphics, warnings } = await exportTrack({
      ...(await new TrackFiles(this.storage, track, { scratchDirectory: folder.path, signal }).request(options)),
      details: track.details as TrackDetails,
      memberName: baseName(track.name),
      scratchFolder: folder.path,
      signal,
      onProgress,
    });
    const files: ArchiveEntry[] = [];
    for (const [at, name] of exportFiles(track.name, options.format).entries()) {
      const path = join(scratchDirectory, `${track.position}-${at}`);
      await rename(paths[at] ?? '', path);
      files.push({ name, path });
    }
    return { status: 'exported', graphics, warnings: [...track.warnings, ...warnings.map(storableText)], files };
  }

  /** A fault of ours is worth another attempt at the whole. On the last attempt it costs only its track. */
  private trackFailure(error: unknown, { lease, signal, logger }: TaskContext): Omit<TrackResult, 'position'> {
    const { code, message, isOurs } = toTaskFailure(error, lease);
    const isLastAttempt = lease.failures + 1 >= this.config.TASK_MAX_ATTEMPTS;
    if (signal.aborted || isOutage(error) || (isOurs && !isLastAttempt)) throw error;
    logger[isOurs ? 'error' : 'info']({ err: error }, 'A track failed');
    return { status: 'failed', errorCode: code, errorMessage: message };
  }
}
