import type { AudioBlock } from '../../dsp/audio-block.ts';
import { RealFft } from '../../dsp/real-fft.ts';
import { periodicHann } from '../../dsp/stft.ts';

export const DRUM_RATE = 44_100;
export const HOP = 256;

/** Kicks and toms differ by a few tens of hertz, which takes a long window. Above them, timing matters more. */
const LONG = { size: 2048, start: -1536, edgeBins: [2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 17, 20, 24, 28] };
const SHORT = {
  size: 512,
  start: -256,
  edgeBins: [7, 9, 11, 13, 16, 19, 23, 27, 32, 38, 45, 53, 63, 75, 89, 105, 122, 141, 162, 184],
};

/** The samples that a frame needs, from its own position. */
export const FRAME_REACH = { from: LONG.start, to: LONG.start + LONG.size };
export const LOW_BANDS = LONG.edgeBins.length - 1;
export const BAND_HERTZ = [LONG, SHORT].flatMap(({ size, edgeBins }) =>
  edgeBins.slice(1).map((upper, band) => ((edgeBins[band]! + upper - 1) * DRUM_RATE) / (2 * size)),
);
export const BANDS = BAND_HERTZ.length;

/** -150 dBFS, which stands for silence. */
export const LEAST_POWER = 1e-15;

export const toDecibels = (power: number): number => (10 / Math.LN10) * Math.log(power + LEAST_POWER);
export const toPower = (decibels: number): number => Math.exp((Math.LN10 / 10) * decibels);

class Resolution {
  readonly #fft: RealFft;
  readonly #shape: typeof LONG;
  readonly #window: Float32Array;

  constructor(fft: RealFft, shape: typeof LONG) {
    this.#fft = fft;
    this.#shape = shape;
    // Scaled so that the bands add up to the mean square.
    this.#window = periodicHann(shape.size).map((weight) => (weight * Math.sqrt(16 / 3)) / shape.size);
  }

  addBands(samples: Float32Array, position: number, share: number, target: Float32Array, firstBand: number): void {
    const { data } = this.#fft;
    const { edgeBins, start } = this.#shape;
    const window = this.#window;
    const offset = position + start;
    for (let index = 0; index < data.length; index++) data[index] = samples[offset + index]! * window[index]!;
    this.#fft.forward();
    for (let band = 0; band + 1 < edgeBins.length; band++) {
      let sum = 0;
      for (let at = 2 * edgeBins[band]!, end = 2 * edgeBins[band + 1]!; at < end; at++) sum += data[at]! * data[at]!;
      target[firstBand + band]! += share * sum;
    }
  }
}

/** The power in each band from 30 Hz to 16 kHz. Channels are added as powers, so no panning or polarity loses a hit. */
export class BandSpectrogram {
  readonly #long: Resolution;
  readonly #short: Resolution;

  static async create(): Promise<BandSpectrogram> {
    const [long, short] = await Promise.all([RealFft.create(LONG.size), RealFft.create(SHORT.size)]);
    return new BandSpectrogram(new Resolution(long, LONG), new Resolution(short, SHORT));
  }

  private constructor(long: Resolution, short: Resolution) {
    this.#long = long;
    this.#short = short;
  }

  measure(block: AudioBlock, position: number, target: Float32Array): void {
    target.fill(0);
    for (const samples of block) {
      this.#long.addBands(samples, position, 1 / block.length, target, 0);
      this.#short.addBands(samples, position, 1 / block.length, target, LOW_BANDS);
    }
  }
}
