import type { ModelManifest } from '#domain';

/** A model that runs on segments, which is every one that is an ONNX graph. */
export type GraphManifest = Exclude<ModelManifest, { architecture: 'rnnoise' }>;

const MIN_KEPT_FRAMES = 1_024;

export interface SegmentShape {
  /** How many frames the model hears at once. */
  length: number;
  /** Of those, how many at each end are only context, so that its output for them is dropped. */
  margin: number;
}

/** Whether a segment spans a whole window, and its margins leave something of it. */
export function isUsable(manifest: GraphManifest): boolean {
  const { length, margin } = segmentShape(manifest);
  const window = 'fft_size' in manifest.parameters ? manifest.parameters.fft_size : 0;
  return length > window && length - 2 * margin >= MIN_KEPT_FRAMES;
}

export function segmentShape({ architecture, parameters }: GraphManifest): SegmentShape {
  switch (architecture) {
    case 'demucs':
    case 'scnet':
    case 'roformer':
      return { length: parameters.segment_frames, margin: 0 };
    case 'mdx':
    case 'audiosep':
    case 'band_mask':
      return { length: parameters.hop * (parameters.frames - 1), margin: parameters.fft_size / 2 };
    case 'spleeter':
      // Its frames are not centred, so the ends lack some of their overlapping windows.
      return { length: parameters.hop * (parameters.frames - 1) + parameters.fft_size, margin: parameters.fft_size };
    case 'vr': {
      const { bands, sample_rate, frames, offset_frames } = parameters;
      const hop = (bands[0]!.hop * sample_rate) / bands[0]!.sample_rate;
      const widest = Math.max(...bands.map((band) => (band.fft_size * sample_rate) / band.sample_rate));
      return { length: hop * (frames - 1), margin: Math.max(hop * offset_frames, widest / 2) };
    }
  }
}
