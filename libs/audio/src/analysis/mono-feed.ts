import { type AudioBlock, frameCount } from '../dsp/audio-block.ts';

/** Everything is analysed at this rate, so that the input's own rate changes neither the answer nor much of the cost. */
export const ANALYSIS_RATE = 11_025;

/** On each side of the filter. It is flat and free of aliases up to 2.5 kHz, above the highest pitch that is read. */
const ZERO_CROSSINGS = 3;
const PHASES = 64;
/** Channels that correlate below this are taken to be wired in opposite polarity. */
const OPPOSED_CORRELATION = -0.5;

/** A Hann-windowed sinc for each fraction of a frame by which an output can fall after an input. */
function filterBank(taps: number, zeroSpacing: number): Float32Array {
  return Float32Array.from({ length: PHASES * taps }, (_, index) => {
    const distance = (index % taps) + 1 - taps / 2 - Math.floor(index / taps) / PHASES;
    const angle = (Math.PI * distance) / zeroSpacing;
    const sinc = angle === 0 ? 1 : Math.sin(angle) / angle;
    return (sinc * Math.cos((Math.PI * distance) / taps) ** 2) / zeroSpacing;
  });
}

/**
 * Turns mono or stereo blocks into mono at the analysis rate. Nobody hears the result, so a short filter in this
 * process will do, where the stems' resampler would cost a pipe to another ffmpeg.
 */
export class MonoFeed {
  readonly #sampleRate: number;
  readonly #taps: number;
  readonly #filters: Float32Array;
  #pending = new Float32Array(0);
  /** Where the next output falls in `#pending`, in frames times the analysis rate, which keeps it a whole number. */
  #position = 0;
  #crossPower = 0;
  #power = 0;

  constructor(sampleRate: number) {
    const zeroSpacing = Math.max(1, sampleRate / ANALYSIS_RATE);
    this.#sampleRate = sampleRate;
    this.#taps = 2 * Math.ceil(ZERO_CROSSINGS * zeroSpacing);
    this.#filters = filterBank(this.#taps, zeroSpacing);
  }

  convert(block: AudioBlock): Float32Array {
    const [taps, filters, step] = [this.#taps, this.#filters, this.#sampleRate];
    const input = new Float32Array(this.#pending.length + frameCount(block));
    input.set(this.#pending);
    this.#mixDown(block, input.subarray(this.#pending.length));

    const end = (input.length - taps + 1) * ANALYSIS_RATE;
    const output = new Float32Array(Math.max(0, Math.ceil((end - this.#position) / step)));
    let position = this.#position;
    for (let index = 0; index < output.length; index++, position += step) {
      const scaled = ((position * PHASES) / ANALYSIS_RATE) | 0;
      const first = (scaled / PHASES) | 0;
      const filter = (scaled % PHASES) * taps;
      let even = 0;
      let odd = 0;
      for (let tap = 0; tap < taps; tap += 2) {
        even += input[first + tap]! * filters[filter + tap]!;
        odd += input[first + tap + 1]! * filters[filter + tap + 1]!;
      }
      output[index] = even + odd;
    }
    const used = Math.floor(position / ANALYSIS_RATE);
    this.#pending = input.slice(used);
    this.#position = position - used * ANALYSIS_RATE;
    return output;
  }

  #mixDown(block: AudioBlock, target: Float32Array): void {
    const [left, right] = [block[0]!, block[1]];
    if (!right) {
      target.set(left);
      return;
    }
    // A sparse sample is enough to tell the polarity.
    for (let frame = 0; frame < left.length; frame += 17) {
      this.#crossPower += left[frame]! * right[frame]!;
      this.#power += (left[frame]! ** 2 + right[frame]! ** 2) / 2;
    }
    const rightGain = this.#crossPower < OPPOSED_CORRELATION * this.#power ? -0.5 : 0.5;
    for (let frame = 0; frame < left.length; frame++) target[frame] = 0.5 * left[frame]! + rightGain * right[frame]!;
  }
}
