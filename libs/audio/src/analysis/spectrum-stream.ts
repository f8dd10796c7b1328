import { RealFft } from '../dsp/real-fft.ts';
import { periodicHann } from '../dsp/stft.ts';

/** The mean square of -80 dBFS, which is above 16-bit dither. */
const SILENCE_POWER = 1e-8;

/** Cuts an endless signal into overlapping Hann-windowed frames and gives each one's power spectrum. */
export class SpectrumStream {
  readonly #fft: RealFft;
  readonly #hop: number;
  readonly #window: Float32Array;
  readonly #frame: Float32Array;
  readonly #power: Float32Array;
  #filled = 0;

  static async create(size: number, hop: number): Promise<SpectrumStream> {
    return new SpectrumStream(await RealFft.create(size), hop);
  }

  private constructor(fft: RealFft, hop: number) {
    const size = fft.data.length;
    this.#fft = fft;
    this.#hop = hop;
    // Scaled so that the bins add up to the frame's mean square.
    this.#window = periodicHann(size).map((weight) => (weight * Math.sqrt(16 / 3)) / size);
    this.#frame = new Float32Array(size);
    this.#power = new Float32Array(size / 2);
  }

  /** The array given to `onSpectrum` is reused. It is all zeros for a frame of silence. */
  push(samples: Float32Array, onSpectrum: (power: Float32Array) => void): void {
    const frame = this.#frame;
    for (let offset = 0; offset < samples.length;) {
      const part = samples.subarray(offset, offset + frame.length - this.#filled);
      frame.set(part, this.#filled);
      offset += part.length;
      this.#filled += part.length;
      if (this.#filled < frame.length) return;
      onSpectrum(this.#transform());
      frame.copyWithin(0, this.#hop);
      this.#filled -= this.#hop;
    }
  }

  #transform(): Float32Array {
    const { data } = this.#fft;
    const frame = this.#frame;
    const window = this.#window;
    const power = this.#power;
    for (let index = 0; index < data.length; index++) data[index] = frame[index]! * window[index]!;
    this.#fft.forward();
    let total = 0;
    // A constant offset falls in the first two bins, which stay zero.
    for (let bin = 2; bin < power.length; bin++) {
      const real = data[2 * bin]!;
      const imaginary = data[2 * bin + 1]!;
      total += power[bin] = real * real + imaginary * imaginary;
    }
    return total < SILENCE_POWER ? power.fill(0) : power;
  }
}
