import type { DrumAnalysis, DrumExportOptions, DrumPack, DrumSettings, DrumStage, StageTiming } from '#domain';
import type { MediaInfo } from '../input/probe-media.ts';

export interface DrumProgress<Stage extends string> {
  stage: Stage;
  /** Of the whole call, from 0 to 1. It never falls. */
  fraction: number;
}

export interface DrumSource {
  /** A drum stem, or a recording of drums alone. */
  drumsPath: string;
  /** The song that the stem was separated from, if it was. */
  songPath?: string | undefined;
  /** What `probeMedia` said of the two files. A probe decodes a whole file, so pass these on if you have them. */
  drumsMedia?: MediaInfo | undefined;
  songMedia?: MediaInfo | undefined;
  /** The `gain` that the separation reported for its stems. By default 1. */
  stemGain?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface DrumAnalysisRequest extends DrumSource {
  settings: DrumSettings;
  onProgress?: ((progress: DrumProgress<DrumStage>) => void) | undefined;
  /** In quick mode: the analysis of what has been heard so far, at ever longer intervals. It is awaited. */
  onPartial?: ((analysis: DrumAnalysis) => void | Promise<void>) | undefined;
}

export type RenderStage = 'samples' | 'hits' | 'rebuild' | 'zip';

export interface DrumPackRequest extends DrumSource {
  /** From `replayEdits`. */
  pack: DrumPack;
  options: DrumExportOptions;
  /** Made if it is missing. An earlier pack in it is replaced, and other files are left alone. */
  outputDirectory: string;
  /** By default everything also goes into `pack.zip`. */
  zip?: boolean | undefined;
  onProgress?: ((progress: DrumProgress<RenderStage>) => void) | undefined;
}

export type PackFileRole =
  'sample' | 'alternate' | 'hit' | 'midi' | 'sfz' | 'rebuild' | 'rebuild_in_song' | 'manifest' | 'zip';

export interface PackFile {
  /** Inside the output directory and the ZIP, with forward slashes, such as `samples/kick-1.wav`. */
  name: string;
  role: PackFileRole;
  /** For a sample or an alternate. */
  cluster?: number;
}

export interface RenderedDrumPack {
  files: PackFile[];
  timings: StageTiming[];
}
