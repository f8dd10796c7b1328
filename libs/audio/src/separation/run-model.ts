import {
  type ManifestOf,
  type ModelManifest,
  modelPassSettings,
  pitchStretch,
  type SeparationOptions,
  type StemName,
} from '#domain';
import { isolateSpeech } from '../backends/isolate-speech.ts';
import { type GraphManifest, segmentShape } from '../backends/segment-shape.ts';
import { peakMagnitude } from '../backends/vr-bands.ts';
import { postProcess } from '../backends/vr-post-process.ts';
import type { AudioStream } from '../dsp/audio-block.ts';
import { resample, resampledLength } from '../ffmpeg/resample.ts';
import type { SegmentHost } from '../inference/model-host.ts';
import { decodeAudio, decodedChannels } from '../input/decode-audio.ts';
import type { MediaInfo } from '../input/probe-media.ts';
import { repairTrack } from '../repair/repair-track.ts';
import type { TrackProfile } from '../repair/track-profile.ts';
import { estimateStems, type Estimation } from './estimate-stems.ts';
import type { SeparationTimings } from './separation-types.ts';

const LANE_STAGES = ['stftSeconds', 'inferenceSeconds', 'inverseSeconds'] as const;

/** One model's part in a job. */
export interface ModelRun {
  manifest: ModelManifest;
  stems: StemName[];
  query: string | undefined;
  inputPath: string;
  media: MediaInfo;
  profile: TrackProfile;
  options: SeparationOptions;
  host: SegmentHost;
  /** Added to. */
  timings: Pick<SeparationTimings, (typeof LANE_STAGES)[number]>;
  signal: AbortSignal;
  onProgress: (fraction: number) => void;
}

/** What the input is resampled to. A model takes any audio to be at its own rate, so another one shifts the pitch. */
function modelRate({ manifest, options }: ModelRun): number {
  return Math.round(manifest.parameters.sample_rate * pitchStretch(options));
}

/** The input's size at the model's rate. */
function modelSize(run: ModelRun): { channels: number; frames: number } {
  const { media } = run;
  const frames = resampledLength(media.frames, media.sampleRate, modelRate(run));
  return { channels: decodedChannels(media), frames };
}

function toModelRate(mix: AudioStream, run: ModelRun): AudioStream {
  return resample(mix, {
    ...modelSize(run),
    fromRate: run.media.sampleRate,
    toRate: modelRate(run),
  });
}

/** Only where one graph's stems are meant to make up the whole mix is there a residual to share out among them. */
function coversMix({ files, stems }: GraphManifest): boolean {
  return files.length === 1 && stems.length > 1 && (stems.includes('other') || stems.includes('instrumental'));
}

/** It must be known before the first segment, and depends on the model's bands, so the file is decoded once more. */
function measurePeakMagnitude(manifest: ManifestOf<'vr'>, run: ModelRun): Promise<number> {
  const { inputPath, media, profile, signal } = run;
  const shape = { ...media, channels: decodedChannels(media) };
  const heard = repairTrack(decodeAudio(inputPath, media, { signal }), profile, shape);
  return peakMagnitude(manifest, toModelRate(heard, run), modelSize(run));
}

async function* runSegments(mix: AudioStream, manifest: GraphManifest, run: ModelRun): AudioStream {
  const { options, host, timings, signal } = run;
  const size = modelSize(run);
  const threshold = manifest.architecture === 'vr' ? options.vr_post_process : undefined;
  const order = {
    stems: run.stems.map((stem) => manifest.stems.indexOf(stem)),
    denoise: options.mdx_denoise,
    aggression: options.vr_aggression,
    mirrorHighEnd: options.vr_high_end,
    withMaskFloor: threshold !== undefined,
    query: run.query,
    level: manifest.architecture === 'scnet' ? run.profile.level : undefined,
    peakMagnitude: manifest.architecture === 'vr' ? await measurePeakMagnitude(manifest, run) : undefined,
  };
  const shareResidual = options.quality === 'best' && coversMix(manifest);
  const { overlap, shifts } = modelPassSettings(manifest, options);
  const { length, margin } = segmentShape(manifest);

  const estimation: Estimation = {
    ...size,
    overlap,
    shifts: manifest.architecture === 'vr' && options.vr_tta ? 2 * shifts : shifts,
    segmentFrames: length - 2 * margin,
    marginFrames: margin,
    stemCount: run.stems.length + Number(order.withMaskFloor),
    // One spare segment, so that no lane waits for the decoder.
    concurrency: host.lanes + 1,
    onProgress: run.onProgress,
    async runModel(segment) {
      const result = await host.run({ modelId: manifest.id, segment, order, shareResidual }, signal);
      for (const stage of LANE_STAGES) timings[stage] += result[stage] / host.lanes;
      return result.stems;
    },
  };
  const estimate = (heard: AudioStream): AudioStream => estimateStems(heard, estimation);
  if (manifest.architecture !== 'vr' || threshold === undefined) yield* estimate(mix);
  else yield* postProcess(mix, { ...size, threshold, hop: length / (manifest.parameters.frames - 1) }, estimate);
}

/** Streams the channels of each of the run's stems in turn, at the mix's rate and length whatever the model's rate. */
export function runModel(mix: AudioStream, run: ModelRun): AudioStream {
  const { manifest, media, onProgress } = run;
  const heard = toModelRate(mix, run);
  const stems =
    manifest.architecture === 'rnnoise'
      ? isolateSpeech(heard, { ...modelSize(run), onProgress })
      : runSegments(heard, manifest, run);
  return resample(stems, {
    channels: run.stems.length * decodedChannels(media),
    fromRate: modelRate(run),
    toRate: media.sampleRate,
    frames: media.frames,
  });
}
