import type { ErrorCode, ModelFile } from '#domain';
import type { SegmentOrder } from '../backends/backend.ts';
import type { GraphManifest } from '../backends/segment-shape.ts';
import type { AudioBlock } from '../dsp/audio-block.ts';

export type Provider = 'cpu' | 'cuda';

export interface LaneSettings {
  provider: Provider;
  threads: number;
  /** Where each session leaves onnxruntime's profile of its runs. */
  profileFolder?: string;
}

export interface LaneModel {
  /** Equal only for the same graphs under the same manifest. */
  key: string;
  manifest: GraphManifest;
  files: { role: ModelFile['role']; path: string }[];
  /** Whether only the first lane loads it. */
  oneLane: boolean;
}

export interface SegmentRequest {
  modelId: string;
  segment: AudioBlock;
  order: SegmentOrder;
  shareResidual: boolean;
}

/** `hold` names every model that the lane is to have loaded. It releases the others. */
export type LaneRequest = { hold: LaneModel[] } | SegmentRequest;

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

/** `hold` has no result. */
export type LaneReply = { result?: SegmentResult } | { failure: LaneFailure };
