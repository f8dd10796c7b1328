import type { ModelManifest, OutputFormat, SeparationOptions, SeparationPlan, StemName } from '#domain';
import type { TempoAndKey } from '../analysis/music-analyzer.ts';
import type { Provider } from '../inference/lane-messages.ts';
import type { ExtraFile } from '../output/write-extras.ts';

export interface SeparatorSettings {
  provider: Provider;
  /** By default every core that the process may use, a container's CPU quota included. */
  threads?: number | undefined;
  /** Where rewritten graphs are kept. By default STEMHOUSE_CACHE_DIR, else `stemhouse` in the XDG cache folder. */
  cacheDirectory?: string | undefined;
  /** Holds a folder for each model. By default STEMHOUSE_MODEL_DIR, else `stemhouse/models` in the XDG data folder. */
  modelDirectory?: string | undefined;
}

/** A stem's preview while it is written. */
export interface GrowingPreview {
  name: StemName;
  /** Only ever appended to, and the start of the final preview. It is moved when the separation ends. */
  path: string;
  /** Those that have become final since the last report. */
  peaks: number[];
}

export interface SeparationRequest {
  inputPath: string;
  /** Created if need be. Stems are named by `outputFileName`, previews `previews/<track>.mp3`. */
  outputDirectory: string;
  options: SeparationOptions;
  /** Made from these options earlier. Exactly its models run, or the call fails. By default it is made now. */
  plan?: SeparationPlan | undefined;
  previews?: boolean;
  /** No limit by default. */
  maxDurationSeconds?: number;
  /** If another separation is running, that one rests between two segments while this one runs. */
  overtakes?: boolean;
  /** Called with how long this separation rested for one that overtook it. */
  onOvertaken?: (seconds: number) => void;
  /** The call then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Called after each segment with a share from 0 to 1 that never falls. */
  onProgress?: ((fraction: number) => void) | undefined;
  /** With `previews`, called after each block of audio that reaches them. */
  onPreviews?: ((growing: GrowingPreview[]) => void) | undefined;
}

export interface SeparatedStem {
  name: StemName;
  path: string;
  format: OutputFormat;
  previewPath?: string;
  peaks?: number[];
}

/** Stages overlap, so they add up to more than the total. Those that run in lanes are the mean over the lanes. */
export interface SeparationTimings {
  /** Until the model is loaded and the file probed. */
  startSeconds: number;
  decodeSeconds: number;
  stftSeconds: number;
  inferenceSeconds: number;
  inverseSeconds: number;
  encodeSeconds: number;
  totalSeconds: number;
}

export interface SeparationResult extends TempoAndKey {
  stems: SeparatedStem[];
  /** The videos and the stem file, if the options ask for them. */
  extras: ExtraFile[];
  original?: { previewPath: string; peaks: number[] };
  durationSeconds: number;
  /** These three describe the stems. */
  frames: number;
  sampleRate: number;
  channels: number;
  /** What every stem was multiplied by: 1 unless one would have clipped or a threshold applied. */
  gain: number;
  warnings: string[];
  /** The ids of the models that ran, joined by `+`. */
  model: string;
  models: string[];
  provider: Provider;
  /** Whether the ffmpeg that ran is one that production refuses. */
  legacyFfmpeg: boolean;
  timings: SeparationTimings;
}

export interface WarmUpResult {
  provider: Provider;
  /** The ids and the manifests of the installed models. */
  models: string[];
  manifests: ModelManifest[];
}
