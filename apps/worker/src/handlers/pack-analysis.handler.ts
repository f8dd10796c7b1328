import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import {
  analyzeDrums,
  type DrumSource,
  type MediaInfo,
  probeMedia,
  type ReviewAudio,
  type ReviewTrack,
  writeReviewAudio,
} from '#audio';
import {
  type AudioSelection,
  CONTENT_TYPES,
  type DrumAnalysis,
  drumSettingsSchema,
  pricedSelection,
  replayEdits,
  type StageTiming,
  summarizePack,
} from '#domain';
import {
  type AnalysisProgress,
  completeAnalysis,
  type Database,
  type ObjectStorage,
  type PackAudio,
  type PackPreview,
  publishWithinQuota,
  readPackLog,
  reportAnalysisProgress,
  type SamplePack,
  type StoredPackTrack,
} from '#platform';
import type { Publish, TaskContext, TaskHandler } from '../tasks/task-handler.ts';
import type { WorkerConfig } from '../worker-config.ts';
import { AttemptOutput } from './attempt-output.ts';
import type { CarriedReview, CarryOverOrder } from './carry-over.thread.ts';
import { downloadPackAudio } from './pack-audio.ts';
import { latestReporter } from './latest-reporter.ts';
import { downloadOriginalAudio } from './original-audio.ts';

const PROGRESS_WHEN_PREPARED = 20;
const PROGRESS_WHEN_ANALYSED = 90;
/** The API parses a preview for each poll, so past this the last one stays. */
const MAX_PREVIEW_HITS = 10_000;

/** Finds a pack's hits. The first analysis also gives the pack its own copy of the audio, which later ones read. */
export class PackAnalysisHandler implements TaskHandler {
  constructor(
    private readonly config: WorkerConfig,
    private readonly database: Database,
    private readonly storage: ObjectStorage,
  ) {}

  async run(context: TaskContext): Promise<Publish> {
    const { lease, logger } = context;
    const pack = await this.database.client.samplePack.findUniqueOrThrow({ where: { taskId: lease.id } });
    const report = latestReporter(context, (progress: AnalysisProgress) =>
      reportAnalysisProgress(this.database, lease, progress),
    );
    const timings: StageTiming[] = [];
    const timed = async <Result>(stage: string, progress: number, work: () => Promise<Result>): Promise<Result> => {
      report({ stage, progress });
      const startedAt = performance.now();
      const result = await work();
      timings.push({ stage, seconds: Math.round(performance.now() - startedAt) / 1000 });
      return result;
    };

    const { source, copy } = await timed('prepare', 0, () => this.prepare(pack, context));
    let state = { stage: 'prepare', progress: PROGRESS_WHEN_PREPARED };
    const found = await analyzeDrums({
      ...source,
      settings: drumSettingsSchema.parse(pack.settings),
      onProgress({ stage, fraction }) {
        const span = PROGRESS_WHEN_ANALYSED - PROGRESS_WHEN_PREPARED;
        const progress = PROGRESS_WHEN_PREPARED + Math.floor(fraction * span);
        if (stage !== state.stage || progress !== state.progress) report((state = { stage, progress }));
      },
      onPartial: (partial) => report({ ...state, preview: previewOf(partial) }),
    });
    timings.push(...found.timings);
    const output = new AttemptOutput(this.storage, context);
    const audio = copy && (await timed('store', PROGRESS_WHEN_ANALYSED, () => storeAudio(copy, output)));

    // Edits are refused while an analysis runs, so this log is still the latest when the result is published.
    const earlier = await readPackLog(this.database, pack.id);
    const review = earlier
      ? await carryOver({ earlier, found }, context.signal)
      : { analysis: found, editsJson: '[]', droppedEdits: 0, summary: summarizePack(replayEdits(found, [])) };
    logger.info({ pack_id: pack.id, hits: review.summary.hit_count, timings }, 'Analysed drums');
    const outcome = { ...review, timings, audio };
    const objects = [audio?.drums, audio?.song, audio?.peaks];
    return (transaction) =>
      publishWithinQuota(transaction, lease, { objects, config: this.config }, () =>
        completeAnalysis(transaction, lease.id, outcome, this.config.OUTPUT_RETENTION_DAYS),
      );
  }

  private async prepare(pack: SamplePack, context: TaskContext): Promise<{ source: DrumSource; copy?: ReviewAudio }> {
    if (pack.audio) return { source: await downloadPackAudio(this.storage, pack.audio as PackAudio, context) };
    const copy = await writeReviewAudio(await this.downloadSource(pack, context), context.scratchDirectory);
    const { drums, song, stemGain } = copy;
    return { source: { drumsPath: drums.path, songPath: song?.path, stemGain, signal: context.signal }, copy };
  }

  private async downloadSource({ assetId, jobId }: SamplePack, context: TaskContext): Promise<DrumSource> {
    const { signal, scratchDirectory } = context;
    const asset = await this.database.client.mediaAsset.findUniqueOrThrow({ where: { id: assetId } });
    const original = async (options?: AudioSelection): Promise<{ path: string; media: MediaInfo }> => {
      const path = await downloadOriginalAudio(this.storage, asset, context);
      const selection = pricedSelection(asset, options);
      return { path, media: await probeMedia(path, { maxDurationSeconds: Infinity, selection, signal }) };
    };
    if (!jobId) {
      const { path, media } = await original();
      return { drumsPath: path, drumsMedia: media, signal };
    }
    const { objectKey, job } = await this.database.client.outputTrack.findUniqueOrThrow({
      where: { jobId_name: { jobId, name: 'drums' } },
      include: { job: { select: { gain: true, options: true } } },
    });
    const drumsPath = join(scratchDirectory, 'stem');
    await this.storage.downloadToFile(objectKey, drumsPath, signal);
    // The same track and stretch as the stem, or the two would not line up.
    const song = asset.purgedAt ? undefined : await original(job.options as AudioSelection);
    return {
      drumsPath,
      songPath: song?.path,
      songMedia: song?.media,
      stemGain: job.gain ?? 1,
      signal,
    };
  }
}

async function carryOver(order: CarryOverOrder, signal: AbortSignal): Promise<CarriedReview> {
  const thread = new Worker(new URL('carry-over.thread.js', import.meta.url), { workerData: order });
  try {
    const [review] = (await once(thread, 'message', { signal })) as [CarriedReview];
    return review;
  } finally {
    await thread.terminate();
  }
}

function previewOf({ duration_seconds, clusters, hits }: DrumAnalysis): PackPreview | undefined {
  if (hits.length > MAX_PREVIEW_HITS) return undefined;
  return {
    heard_seconds: duration_seconds,
    sample_count: clusters.length,
    hits: hits.map(({ time, label, velocity }) => ({ time, label, velocity })),
  };
}

async function storeAudio({ drums, song, peaks, ...shape }: ReviewAudio, output: AttemptOutput): Promise<PackAudio> {
  const storeTrack = async (name: string, { path, ...layout }: ReviewTrack): Promise<StoredPackTrack> => ({
    ...layout,
    ...(await output.storeFile(name, path, CONTENT_TYPES.wav)),
  });
  const { path, ...scale } = peaks;
  return {
    ...shape,
    drums: await storeTrack('drums.wav', drums),
    song: song ? await storeTrack('song.wav', song) : null,
    peaks: { ...scale, ...(await output.storeFile('peaks', path, 'application/octet-stream')) },
  };
}
