import type { InferenceSession } from 'onnxruntime-node';
import type { AudioBlock } from '../dsp/audio-block.ts';
import type { ModelManifest } from './model-manifest.ts';

/** Every model hears and returns stereo. */
export const MODEL_CHANNELS = 2;

/**
 * One architecture's tensor contract. Reading, resampling, segmenting, joining and writing are shared, so an adapter
 * only turns one segment into tensors and back.
 */
export interface Backend {
  toInputs(segment: AudioBlock): InferenceSession.FeedsType;
  /** The channels of each wanted stem in turn. `stems` are positions in the manifest's list. */
  fromOutputs(outputs: InferenceSession.ReturnType, stems: number[]): AudioBlock;
}

export type BackendFactory = (session: InferenceSession, manifest: ModelManifest) => Promise<Backend>;
