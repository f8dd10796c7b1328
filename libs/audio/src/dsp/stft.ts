import { RealFft } from './real-fft.ts';

export interface StftShape {
  /** Its length is the FFT size. */
  window: Float32Array;
  hop: number;
  signalLength: number;
  /** How far the first frame starts before the signal. Outside the signal, frames see its mirror image. */
  padding: number;
  frames: number;
  /** The lowest bins are kept, up to size / 2 + 1. The inverse takes the others as zero. */
  bins: number;
  /** Multiplies the spectrum; the inverse undoes it. */
  scale: number;
  /** Frames at each end that the model never sees. The inverse counts them as zeros. */
  droppedFrames: number;
}

/** Where one channel's spectrum lies in a tensor: a real part is at `offset + frame * frameStride + bin * binStride`. */
export interface SpectrumView {
  data: Float32Array;
  offset: number;
  frameStride: number;
  binStride: number;
  /** From a real part to its imaginary part. */
  imaginaryStride: number;
}

export function periodicHann(size: number): Float32Array {
  return Float32Array.from({ length: size }, (_, index) => 0.5 - 0.5 * Math.cos((2 * Math.PI * index) / size));
}

/** A short-time Fourier transform of fixed-length signals that reads and writes a model's tensors in place. */
export class Stft {
  readonly frames: number;
  readonly bins: number;
  readonly #shape: StftShape;
  readonly #fft: RealFft;
  readonly #padded: Float32Array;
  readonly #inverseGain: Float32Array;

  static async create(shape: StftShape): Promise<Stft> {
    return new Stft(shape, await RealFft.create(shape.window.length));
  }

  private constructor(shape: StftShape, fft: RealFft) {
    const { window, hop, frames, padding, signalLength, scale, droppedFrames } = shape;
    this.frames = frames;
    this.bins = shape.bins;
    this.#shape = shape;
    this.#fft = fft;
    this.#padded = new Float32Array(Math.max((frames - 1) * hop + window.length, padding + signalLength));
    const envelope = new Float32Array(signalLength);
    for (let frame = -droppedFrames; frame < frames + droppedFrames; frame++) {
      const start = frame * hop - padding;
      const end = Math.min(window.length, signalLength - start);
      for (let index = Math.max(0, -start); index < end; index++) envelope[start + index]! += window[index]! ** 2;
    }
    this.#inverseGain = envelope.map((power) => (power > 1e-10 ? 1 / (power * scale * window.length) : 0));
  }

  forward(signal: Float32Array, spectrum: SpectrumView): void {
    const { window, hop, frames, bins, padding, scale } = this.#shape;
    const { data, binStride, imaginaryStride } = spectrum;
    const padded = this.#padded;
    const buffer = this.#fft.data;
    const nyquist = window.length / 2;
    const complexBins = Math.min(bins, nyquist);
    const last = signal.length - 1;

    padded.set(signal, padding);
    for (let index = 1; index <= padding; index++) padded[padding - index] = signal[index]!;
    for (let index = 1; padding + last + index < padded.length; index++) {
      padded[padding + last + index] = signal[last - index]!;
    }

    for (let frame = 0; frame < frames; frame++) {
      const start = frame * hop;
      for (let index = 0; index < window.length; index++) buffer[index] = padded[start + index]! * window[index]!;
      this.#fft.forward();
      const base = spectrum.offset + frame * spectrum.frameStride;
      if (bins > nyquist) {
        data[base + nyquist * binStride] = buffer[1]! * scale;
        data[base + nyquist * binStride + imaginaryStride] = 0;
      }
      buffer[1] = 0;
      for (let bin = 0, at = base; bin < complexBins; bin++, at += binStride) {
        data[at] = buffer[2 * bin]! * scale;
        data[at + imaginaryStride] = buffer[2 * bin + 1]! * scale;
      }
    }
  }

  inverse(spectrum: SpectrumView): Float32Array<ArrayBuffer> {
    const signal = new Float32Array(this.#shape.signalLength);
    this.addInverse(spectrum, signal);
    return signal;
  }

  /** Adds the signal that `spectrum` describes to `target`. */
  addInverse(spectrum: SpectrumView, target: Float32Array): void {
    const { window, hop, frames, bins, padding } = this.#shape;
    const { data, binStride, imaginaryStride } = spectrum;
    const padded = this.#padded.fill(0);
    const buffer = this.#fft.data;
    const nyquist = window.length / 2;
    const complexBins = Math.min(bins, nyquist);

    for (let frame = 0; frame < frames; frame++) {
      const base = spectrum.offset + frame * spectrum.frameStride;
      for (let bin = 0, at = base; bin < complexBins; bin++, at += binStride) {
        buffer[2 * bin] = data[at]!;
        buffer[2 * bin + 1] = data[at + imaginaryStride]!;
      }
      buffer.fill(0, 2 * complexBins);
      buffer[1] = bins > nyquist ? data[base + nyquist * binStride]! : 0;
      this.#fft.inverse();
      const start = frame * hop;
      for (let index = 0; index < window.length; index++) padded[start + index]! += buffer[index]! * window[index]!;
    }

    const gain = this.#inverseGain;
    for (let index = 0; index < gain.length; index++) target[index]! += padded[padding + index]! * gain[index]!;
  }
}
