// Nothing here loads onnxruntime: only the inference process does.
export { analyzeFile, type FileAnalysis, MusicAnalyzer, type TempoAndKey } from './analysis/music-analyzer.ts';
export * from './catalogue/index.ts';
export { diagnose, type Diagnosis, type ModelDiagnosis, type ProviderDiagnosis } from './diagnosis/diagnose.ts';
export { analyzeDrums } from './drums/analyze-drums.ts';
export type * from './drums/drum-types.ts';
export { PACK_FILES } from './drums/pack/pack-layout.ts';
export { renderDrumPack } from './drums/render-drum-pack.ts';
export { type ReviewAudio, type ReviewTrack, writeReviewAudio } from './drums/review-audio.ts';
export { evaluate, type Evaluation } from './evaluation/evaluate.ts';
export { type FfmpegInstallation, locateFfmpeg } from './ffmpeg/locate-ffmpeg.ts';
export type { Provider } from './inference/lane-messages.ts';
export { isStemFile } from './input/is-stem-file.ts';
export { type MediaInfo, probeMedia, type ProbeOptions } from './input/probe-media.ts';
export * from './karaoke/index.ts';
export { BUNDLED_MODELS } from './models/bundled-models.ts';
export {
  bundledModels,
  defaultModelDirectory,
  DISABLED_FILE_NAME,
  installedModels,
  type LocatedModel,
  locateModels,
  MANIFEST_FILE_NAME,
} from './models/installed-models.ts';
export { usualOptions } from './models/usual-options.ts';
export { type MixRequest, type MixResult, renderMix } from './output/render-mix.ts';
export { createScratchFolder } from './output/scratch-folder.ts';
export { runWithPriority } from './processes/cpu-priority.ts';
export { DEFAULT_STALL_SECONDS } from './processes/watchdog.ts';
export * from './separation/index.ts';
export * from './training/index.ts';

// The command line reaches the domain through the engine.
export {
  type AudioSelection,
  carryOverEdits,
  type DrumAnalysis,
  type DrumEdit,
  drumEditSchema,
  type DrumExportOptions,
  drumExportOptionsSchema,
  type DrumPack,
  type DrumSettings,
  drumSettingsSchema,
  ENSEMBLE_PRESETS,
  type ErrorCode,
  OUTPUT_FORMATS,
  planSeparation,
  publishedScore,
  type SeparationPlan,
  STEM_NAMES,
  QUALITIES,
  replayEdits,
  toCsv,
} from '#domain';
