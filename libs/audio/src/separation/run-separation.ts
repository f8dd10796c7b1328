import { join } from 'node:path';
import type { ModelManifest, SeparationOptions, SeparationPlan } from '#domain';
import { MusicAnalyzer, type TempoAndKey } from '../analysis/music-analyzer.ts';
import { type AudioBlock, type AudioStream, splitSignals } from '../dsp/audio-block.ts';
import { resample, resampledLength } from '../ffmpeg/resample.ts';
import type { SegmentHost } from '../inference/model-host.ts';
import { decodeAudio } from '../input/decode-audio.ts';
import type { MediaInfo } from '../input/probe-media.ts';
import { chooseEncoding } from '../output/encoding.ts';
import { PreviewWriter } from '../output/preview-writer.ts';
import { VideoWriter } from '../output/video-writer.ts';
import { writeExtras } from '../output/write-extras.ts';
import { writeSignals } from '../output/write-signals.ts';
import type { TrackProfile } from '../repair/track-profile.ts';
import { type Tags, tagsForStem, withTempoAndKey } from '../tags/tags.ts';
import { inversionWarnings } from './invert-spectrum.ts';
import { separateMix } from './separate-mix.ts';
import type { SeparationRequest, SeparationResult, SeparationTimings } from './separation-types.ts';

export interface Separation {
  inputPath: string;
  scratchFolder: string;
  options: SeparationOptions;
  previews: boolean;
  media: MediaInfo;
  profile: TrackProfile;
  tags: Tags;
  plan: SeparationPlan;
  /** Of the plan's models, in its order. */
  manifests: ModelManifest[];
  host: SegmentHost;
  signal: AbortSignal;
  onProgress: (fraction: number) => void;
  onPreviews?: SeparationRequest['onPreviews'];
}

type StageTimings = Omit<SeparationTimings, 'startSeconds' | 'totalSeconds'>;
type Outcome = Omit<SeparationResult, 'provider' | 'legacyFfmpeg' | 'timings'> & { timings: StageTimings };

const secondsSince = (time: number): number => (performance.now() - time) / 1000;

/** The delivered stems at the input's rate, each block with the stretch of the mix that it came from. */
async function* separateBlocks(
  separation: Separation,
  timings: StageTimings,
  analyzer: MusicAnalyzer,
  warn: (warning: string) => void,
): AsyncGenerator<{ mix: AudioBlock; stems: AudioBlock }> {
  const { media, signal } = separation;

  async function* decode(): AsyncGenerator<AudioBlock> {
    let askedAt = performance.now();
    for await (const block of decodeAudio(separation.inputPath, media, { signal, warn })) {
      timings.decodeSeconds += secondsSince(askedAt);
      analyzer.push(block);
      yield block;
      askedAt = performance.now();
    }
  }

  const decoded = decode();
  try {
    yield* separateMix(decoded, { ...separation, timings });
  } finally {
    await decoded.return(undefined);
  }
}

/** Streams one probed file through the plan's models into files in the scratch folder. */
export async function runSeparation(separation: Separation): Promise<Outcome> {
  const { options, media, scratchFolder, signal } = separation;
  const warnings = new Set([...media.warnings, ...separation.profile.warnings, ...(separation.tags.warnings ?? [])]);
  const warn = (warning: string): void => void warnings.add(warning);
  if (separation.plan.note) warn(separation.plan.note);
  inversionWarnings(separation).forEach(warn);
  const timings = { decodeSeconds: 0, stftSeconds: 0, inferenceSeconds: 0, inverseSeconds: 0, encodeSeconds: 0 };
  const names = separation.plan.outputs.map(({ name }) => name);
  const models = separation.manifests.map(({ id }) => id);
  const encoding = chooseEncoding(options, media, warn);
  const { channels, sampleRate } = encoding;
  const video = options.video ? await VideoWriter.open(separation.inputPath, media, { signal, warn }) : undefined;

  await using resources = new AsyncDisposableStack();
  const previews: { previewPath: string; writer: PreviewWriter }[] = [];
  for (const name of separation.previews ? [...names, 'original'] : []) {
    const previewPath = join(scratchFolder, `${name}.preview`);
    previews.push({
      previewPath,
      writer: resources.use(await PreviewWriter.open(previewPath, { ...media, channels })),
    });
  }

  const analyzer = await MusicAnalyzer.create(media.sampleRate);
  function reportPreviews(): void {
    if (!separation.previews) return;
    separation.onPreviews?.(
      names.map((name, index) => {
        const { previewPath, writer } = previews[index]!;
        return { name, path: previewPath, peaks: writer.takeFinalPeaks() };
      }),
    );
  }

  let separatedAt = 0;
  async function* stemsAfterPreviews(): AudioStream {
    for await (const { mix, stems } of separateBlocks(separation, timings, analyzer, warn)) {
      const readyAt = performance.now();
      const tracks = [...splitSignals(stems, channels), mix];
      await Promise.all(previews.map(({ writer }, index) => writer.write(tracks[index]!)));
      reportPreviews();
      yield stems;
      timings.encodeSeconds += secondsSince(readyAt);
    }
    separatedAt = performance.now();
  }

  const frames = resampledLength(media.frames, media.sampleRate, sampleRate);
  let analysis: TempoAndKey | undefined;
  const detected = (): TempoAndKey => (analysis ??= analyzer.finish());
  const files = names.map((name) => ({
    path: join(scratchFolder, name),
    tags: tagsForStem(separation.tags, name),
    detected,
  }));
  const resampling = { channels: names.length * channels, fromRate: media.sampleRate, toRate: sampleRate, frames };
  const gain = await writeSignals(resample(stemsAfterPreviews(), resampling), {
    files,
    encoding,
    frames,
    deepenIfQuiet: !media.lossless && options.bit_depth === undefined,
    minPeak: options.amplification_threshold,
    maxPeak: options.normalization_threshold,
    signal,
  });
  const finished = await Promise.all(
    previews.map(async ({ previewPath, writer }) => ({ previewPath, peaks: await writer.finish() })),
  );
  const stems = names.map((name, index) => ({
    name,
    path: files[index]!.path,
    format: options.format,
    ...finished[index],
  }));
  const tags = withTempoAndKey(separation.tags, detected());
  const extras = await writeExtras({ ...separation, stems, video, tags, durationSeconds: frames / sampleRate });
  timings.encodeSeconds += secondsSince(separatedAt);

  return {
    stems,
    extras,
    ...(separation.previews && { original: finished.at(-1)! }),
    ...detected(),
    durationSeconds: media.durationSeconds,
    frames,
    sampleRate,
    channels,
    gain,
    warnings: [...warnings],
    model: models.join('+'),
    models,
    timings,
  };
}
