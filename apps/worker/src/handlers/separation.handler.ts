import { basename, join } from 'node:path';
import type { SeparationResult } from '#audio';
import {
  CONTENT_TYPES,
  contentTypeOf,
  pricedSelection,
  separationOptionsSchema,
  separationPlanSchema,
  STEM_FILE,
} from '#domain';
import {
  completeJob,
  type Database,
  type JobResult,
  type ObjectStorage,
  ORIGINAL_PREVIEW,
  type Prisma,
  type Queryable,
  reportProgress,
  storableText,
} from '#platform';
import type { ModelSupply } from '../models/model-supply.ts';
import type { Separators } from '../tasks/separators.ts';
import type { Publish, TaskContext, TaskHandler } from '../tasks/task-handler.ts';
import type { WorkerConfig } from '../worker-config.ts';
import { AttemptOutput } from './attempt-output.ts';
import { latestReporter } from './latest-reporter.ts';
import { downloadOriginalAudio } from './original-audio.ts';
import { PartialPreviewPublisher, peakBytes } from './partial-preview-publisher.ts';

/** The rest is left for storing the files, so that 100 means ready. */
const PROGRESS_WHEN_SEPARATED = 97;

const secondsSince = (time: number): number => (performance.now() - time) / 1000;

export class SeparationHandler implements TaskHandler {
  constructor(
    private readonly config: WorkerConfig,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
    private readonly separators: Separators,
    private readonly models: ModelSupply,
  ) {}

  async run(context: TaskContext): Promise<Publish> {
    const { lease, signal, scratchDirectory, logger } = context;
    const startedAt = performance.now();
    const job = await this.database.client.separationJob.findUniqueOrThrow({
      where: { id: lease.id },
      include: { asset: true },
    });
    const audioSeconds = job.selectedSeconds ?? job.asset.durationSeconds ?? 0;
    let restedSeconds = 0;
    const recordUsage = (database: Queryable, result?: SeparationResult): Promise<unknown> =>
      database.usageLog.createMany({
        data: {
          jobId: job.id,
          attempt: lease.attempt,
          model: result?.model,
          provider: result?.provider ?? this.config.STEMHOUSE_PROVIDER,
          computeSeconds: secondsSince(startedAt) - restedSeconds,
          audioSeconds,
        },
        skipDuplicates: true,
      });
    const report = latestReporter(context, ({ progress }: { progress: number }) =>
      reportProgress(this.database, 'separation_jobs', lease, progress),
    );

    try {
      // A job that was accepted before plans were stored has none.
      const plan = job.plan === null ? undefined : separationPlanSchema.parse(job.plan);
      if (plan) await this.models.provideFor(plan);
      const inputPath = await downloadOriginalAudio(this.storage, job.asset, context);
      const downloadSeconds = secondsSince(startedAt);
      const options = separationOptionsSchema.parse(job.options);
      using partial = new PartialPreviewPublisher(this.database, this.storage, context, audioSeconds);
      const result = await this.separators.separate(lease, {
        inputPath,
        outputDirectory: join(scratchDirectory, 'stems'),
        options: { ...options, ...pricedSelection(job.asset, options) },
        plan,
        previews: true,
        onPreviews: partial.offer,
        overtakes: lease.paid && audioSeconds <= this.config.WORKER_OVERTAKING_SECONDS,
        onOvertaken(seconds) {
          restedSeconds += seconds;
          context.onWaited(seconds);
        },
        signal,
        onProgress: (fraction) => report({ progress: Math.floor(fraction * PROGRESS_WHEN_SEPARATED) }),
      });
      const separatedAt = performance.now();
      const output = new AttemptOutput(this.storage, context);
      const stored = await storeResult(result, output);
      const extras = await storeExtras(job.id, result, output);
      const timings = { downloadSeconds, ...result.timings, storeSeconds: secondsSince(separatedAt) };
      logger.info({ model: result.model, provider: result.provider, timings }, 'Separated');
      return async (transaction) => {
        if (extras.length > 0) await transaction.extraFile.createMany({ data: extras });
        await completeJob(transaction, job.id, stored, this.config.OUTPUT_RETENTION_DAYS);
        await recordUsage(transaction, result);
      };
    } catch (error) {
      // The time was spent although nothing came of it.
      await recordUsage(this.database.client).catch((cause: unknown) => logger.warn({ err: cause }, 'Usage was lost'));
      throw error;
    }
  }
}

async function storeExtras(
  jobId: string,
  { extras }: SeparationResult,
  output: AttemptOutput,
): Promise<Prisma.ExtraFileCreateManyInput[]> {
  const rows = [];
  for (const [position, { name, path }] of extras.entries()) {
    const stored = await output.storeFile(name, path, contentTypeOf(name === STEM_FILE ? name : 'mp4'));
    rows.push({ jobId, name, position, ...stored });
  }
  return rows;
}

async function storeResult(result: SeparationResult, output: AttemptOutput): Promise<JobResult> {
  const { stems, original, model, provider, gain } = result;
  const tracks: JobResult['tracks'] = [];
  for (const [position, { name, path, format }] of stems.entries()) {
    tracks.push({ name, position, ...(await output.storeFile(`${name}.${format}`, path, CONTENT_TYPES[format])) });
  }

  const previews: JobResult['previews'] = [];
  for (const [position, { name, previewPath, peaks = [] }] of [
    ...stems,
    { ...original, name: ORIGINAL_PREVIEW },
  ].entries()) {
    if (!previewPath) throw new Error(`The engine made no preview of ${name}.`);
    const stored = await output.storeFile(`previews/${name}.mp3`, previewPath, CONTENT_TYPES.mp3);
    previews.push({
      name,
      position,
      ...stored,
      peaks: peakBytes(peaks),
    });
  }

  const entries = stems.map(({ path }) => ({ name: basename(path), path }));
  const archive = await output.storeZip('stems.zip', entries);
  return {
    model,
    provider,
    gain,
    bpm: result.bpm,
    musicalKey: result.key,
    warnings: result.warnings.map(storableText),
    tracks,
    previews,
    archiveKey: archive.objectKey,
    archiveSizeBytes: archive.sizeBytes,
  };
}
