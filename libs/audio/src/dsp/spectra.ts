import { periodicHann, type SpectrumView, Stft, type StftShape } from './stft.ts';

type CentredShape = Pick<StftShape, 'hop' | 'signalLength'> & Partial<Pick<StftShape, 'bins' | 'scale' | 'window'>>;

/** The transform of torch and librosa with their defaults: centred frames, periodic Hann, every bin, unscaled. */
export function centredStft(fftSize: number, shape: CentredShape): Promise<Stft> {
  return Stft.create({
    window: periodicHann(fftSize),
    padding: fftSize / 2,
    frames: Math.floor(shape.signalLength / shape.hop) + 1,
    bins: fftSize / 2 + 1,
    scale: 1,
    droppedFrames: 0,
    ...shape,
  });
}

/** One channel of a tensor of `[bins, frames]` planes in which each channel's real plane precedes its imaginary one. */
export function planarView(data: Float32Array, channel: number, { bins, frames }: Stft): SpectrumView {
  const plane = bins * frames;
  return { data, offset: 2 * channel * plane, frameStride: 1, binStride: frames, imaginaryStride: plane };
}

/** A new `[frames, bins]` spectrum of real and imaginary pairs, so that cell `n` is at `2n` and `2n + 1`. */
export function pairedSpectrum({ bins, frames }: Stft): SpectrumView {
  const data = new Float32Array(2 * frames * bins);
  return { data, offset: 0, frameStride: 2 * bins, binStride: 2, imaginaryStride: 1 };
}

/** Several times quicker than `Math.hypot`, whose care for overflow no audio needs. */
export function magnitudeOf(real: number, imaginary: number): number {
  return Math.sqrt(real * real + imaginary * imaginary);
}
