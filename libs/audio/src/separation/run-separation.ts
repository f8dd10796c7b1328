import { join } from 'node:path';
import { passSettings, type SeparationOptions, stemNames } from '#domain';
import { MusicAnalyzer } from '../analysis/music-analyzer.ts';
import { type AudioBlock, type AudioStream, frameCount, splitSignals } from '../dsp/audio-block.ts';
import { FrameWindow } from '../dsp/frame-window.ts';
import { resample, resampledLength } from '../ffmpeg/resample.ts';
import type { SegmentResult } from '../inference/lane-messages.ts';
import { decodeAudio, decodedChannels } from '../input/decode-audio.ts';
import type { MediaInfo } from '../input/probe-media.ts';
import { type Tags, tagsForStem } from '../input/read-tags.ts';
import type { ModelManifest } from '../models/model-manifest.ts';
import { chooseEncoding } from '../output/encoding.ts';
import { PreviewWriter } from '../output/preview-writer.ts';
import { writeSignals } from '../output/write-signals.ts';
import { estimateStems } from './estimate-stems.ts';
import type { SeparationResult, SeparationTimings } from './separation-types.ts';
import type { StemRecipe } from './stem-recipe.ts';

export interface Separation {
  inputPath: string;
  scratchFolder: string;
  options: SeparationOptions;
  previews: boolean;
  media: MediaInfo;
  tags: Tags;
  manifest: ModelManifest;
  recipe: StemRecipe;
  lanes: number;
  runSegment: (segment: AudioBlock) => Promise<SegmentResult>;
  signal: AbortSignal;
  onProgress: (fraction: number) => void;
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
  const { media, manifest, recipe, lanes, signal } = separation;
  const channels = decodedChannels(media);
  const stemCount = recipe.modelStems.length;
  // The mix waits here, untouched, until the model's stems for it come back.
  const original = new FrameWindow(channels);

  async function* decode(): AudioStream {
    let askedAt = performance.now();
    for await (const block of decodeAudio(separation.inputPath, media, { signal, warn })) {
      timings.decodeSeconds += secondsSince(askedAt);
      original.push(block);
      analyzer.push(block);
      yield block;
      askedAt = performance.now();
    }
  }

  const [inputRate, modelRate] = [media.sampleRate, manifest.sample_rate];
  const frames = resampledLength(media.frames, inputRate, modelRate);
  const estimates = estimateStems(resample(decode(), { channels, fromRate: inputRate, toRate: modelRate, frames }), {
    ...passSettings(separation.options),
    segmentFrames: manifest.segment_frames,
    channels,
    frames,
    stemCount,
    // One spare segment, so that no lane waits for the decoder.
    concurrency: lanes + 1,
    onProgress: separation.onProgress,
    async runModel(segment) {
      const result = await separation.runSegment(segment);
      for (const stage of ['stftSeconds', 'inferenceSeconds', 'inverseSeconds'] as const) {
        timings[stage] += result[stage] / lanes;
      }
      return result.stems;
    },
  });

  let position = 0;
  const back = { channels: stemCount * channels, fromRate: modelRate, toRate: inputRate, frames: media.frames };
  for await (const block of resample(estimates, back)) {
    const mix = original.read(position, frameCount(block));
    position += frameCount(block);
    original.discardBefore(position);
    yield { mix, stems: recipe.combine(mix, block) };
  }
}

/** Streams one probed file through the model into files in the scratch folder. */
export async function runSeparation(separation: Separation): Promise<Outcome> {
  const { options, media, scratchFolder, signal } = separation;
  const warnings = new Set(media.warnings);
  const warn = (warning: string): void => void warnings.add(warning);
  const timings = { decodeSeconds: 0, stftSeconds: 0, inferenceSeconds: 0, inverseSeconds: 0, encodeSeconds: 0 };
  const names = stemNames(options);
  const encoding = chooseEncoding(options, media, warn);
  const { channels, sampleRate } = encoding;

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
  let separatedAt = 0;
  async function* stemsAfterPreviews(): AudioStream {
    for await (const { mix, stems } of separateBlocks(separation, timings, analyzer, warn)) {
      const readyAt = performance.now();
      const tracks = [...splitSignals(stems, channels), mix];
      await Promise.all(previews.map(({ writer }, index) => writer.write(tracks[index]!)));
      yield stems;
      timings.encodeSeconds += secondsSince(readyAt);
    }
    separatedAt = performance.now();
  }

  const frames = resampledLength(media.frames, media.sampleRate, sampleRate);
  const files = names.map((name) => ({ path: join(scratchFolder, name), tags: tagsForStem(separation.tags, name) }));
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
  timings.encodeSeconds += secondsSince(separatedAt);

  return {
    stems: names.map((name, index) => ({ name, path: files[index]!.path, format: options.format, ...finished[index] })),
    ...(separation.previews && { original: finished.at(-1)! }),
    ...analyzer.finish(),
    durationSeconds: media.durationSeconds,
    frames,
    sampleRate,
    channels,
    gain,
    warnings: [...warnings],
    model: separation.manifest.id,
    timings,
  };
}
