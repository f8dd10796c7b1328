import type { Architecture, ManifestOf, ModelFile } from '#domain';
import type { AudioBlock } from '../dsp/audio-block.ts';
import type { Contract, Network } from '../inference/network.ts';
import type { TrackLevel } from '../repair/track-profile.ts';

/** Every back end takes and returns stereo. */
export const MODEL_CHANNELS = 2;

/** What a job asks of a model beside the audio. */
export interface SegmentOrder {
  /** Positions in the manifest's list. */
  stems: number[];
  denoise?: boolean | undefined;
  aggression?: number | undefined;
  mirrorHighEnd?: boolean | undefined;
  /** A VR model then returns its `maskFloorSignal` as a second stem. */
  withMaskFloor?: boolean | undefined;
  /** The whole track's largest magnitude, for a model that hears magnitudes relative to it. */
  peakMagnitude?: number | undefined;
  /** For a model that hears the whole track standardised. */
  level?: TrackLevel | undefined;
  query?: string | undefined;
}

/**
 * One architecture's tensor contract. Reading, resampling, segmenting, joining and writing are shared, so an adapter
 * only turns one segment into tensors and back. It returns the channels of each wanted stem in turn, each in memory of
 * its own and as long as the segment.
 */
export type Backend = (segment: AudioBlock, order: SegmentOrder) => Promise<AudioBlock>;

/** A model's files by their role, which is left out for the main graph. */
export interface ModelFiles {
  /** Throws unless the graph takes and gives what the contract says. */
  network(contract: Contract, role?: ModelFile['role']): Promise<Network>;
  /** Undefined for a graph of a bag that the job does not need. */
  path(role: ModelFile['role']): string | undefined;
}

export type BackendFactory<Name extends Architecture> = (
  manifest: ManifestOf<Name>,
  files: ModelFiles,
) => Promise<Backend>;

/** The positions of these stems' channels among those of all stems. */
export function channelsOf(stems: number[]): number[] {
  return stems.flatMap((stem) => [MODEL_CHANNELS * stem, MODEL_CHANNELS * stem + 1]);
}
