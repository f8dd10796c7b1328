import type { TrainingRequest, TrainingResult } from './train-model.ts';

export type { Settings as TrainingSettings } from './design.ts';
export { findSongs } from './find-songs.ts';
export type { Score as TrainingScore } from './held-out.ts';
export type { TrainingEvent, TrainingResult } from './train-model.ts';

/** Loads onnxruntime into this process, and keeps its thread busy. */
export async function trainModel(request: TrainingRequest): Promise<TrainingResult> {
  process.env.ORT_DISABLE_TELEMETRY = '1';
  return (await import('./train-model.ts')).trainModel(request);
}
