import type { ErrorCode } from '#domain';
import type { AudioBlock } from '../dsp/audio-block.ts';
import type { ModelManifest } from '../models/model-manifest.ts';

export type Provider = 'cpu' | 'cuda';

export interface LaneSettings {
  manifest: ModelManifest;
  provider: Provider;
  threads: number;
}

export interface LaneRequest {
  graphPath: string;
  /** Without one the lane only loads the graph. */
  segment?: AudioBlock;
  /** Positions in the manifest's list. */
  stems: number[];
  shareResidual?: boolean;
}

export interface SegmentResult {
  /** The channels of each requested stem in turn. */
  stems: AudioBlock;
  stftSeconds: number;
  inferenceSeconds: number;
  inverseSeconds: number;
}

export interface LaneFailure {
  code: ErrorCode;
  message: string;
  detail: string;
}

export type LaneReply = { result: SegmentResult } | { failure: LaneFailure };
