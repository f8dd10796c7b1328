import type { AudioBlock } from '../dsp/audio-block.ts';

/** One stem in one frame. */
interface Frame {
  energy: number;
  error: number;
  referenceSounds: boolean;
  estimateSounds: boolean;
}

export interface StemScore {
  /** Over the whole track, in dB. Null where the true stem is silent, since no estimate of silence has a finite score. */
  sdr: number | null;
  /** The median over one-second frames. Also null if no frame counts. */
  musevalSdr: number | null;
}

/** -90 dBFS, a little above the dither of 16 bits. */
const SILENT_POWER = 1e-9;
/** What an exact estimate scores, in place of infinity. */
const MAX_SDR_DB = 200;

export const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

export function medianOf(values: number[]): number | null {
  const sorted = values.toSorted((first, second) => first - second);
  return sorted.length === 0 ? null : (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

const sdrOf = (energy: number, error: number): number => Math.min(10 * Math.log10(energy / error), MAX_SDR_DB);

/** museval's test of silence is on the sum of the channels, and exact. */
function sounds(signal: AudioBlock, from: number, to: number): boolean {
  for (let index = from; index < to; index++) {
    let sum = 0;
    for (const samples of signal) sum += samples[index]!;
    if (sum !== 0) return true;
  }
  return false;
}

/**
 * Scores the stems of one track as they stream by. BSSEval v4 splits an estimate's error into spatial distortion,
 * interference and artefacts, but its SDR for images is taken of their sum, which is the plain difference. So its
 * distortion filters, which take minutes to fit, have no bearing on this figure.
 */
export class FrameScores {
  readonly #frameLength: number;
  readonly #channels: number;
  readonly #stems: Frame[][];
  #position = 0;

  constructor(shape: { stemCount: number; sampleRate: number; channels: number }) {
    this.#frameLength = shape.sampleRate;
    this.#channels = shape.channels;
    this.#stems = Array.from({ length: shape.stemCount }, () => []);
  }

  /** The next stretch of every stem. */
  push(stems: { reference: AudioBlock; estimate: AudioBlock }[]): void {
    const { length } = stems[0]!.reference[0]!;
    for (let from = 0; from < length;) {
      const frameIndex = Math.floor((this.#position + from) / this.#frameLength);
      const to = Math.min(length, (frameIndex + 1) * this.#frameLength - this.#position);
      for (const [stem, { reference, estimate }] of stems.entries()) {
        const frames = this.#stems[stem]!;
        const frame = (frames[frameIndex] ??= { energy: 0, error: 0, referenceSounds: false, estimateSounds: false });
        frame.referenceSounds ||= sounds(reference, from, to);
        frame.estimateSounds ||= sounds(estimate, from, to);
        for (const [channel, truth] of reference.entries()) {
          const guess = estimate[channel]!;
          let [energy, error] = [0, 0];
          for (let index = from; index < to; index++) {
            energy += truth[index]! ** 2;
            error += (truth[index]! - guess[index]!) ** 2;
          }
          frame.energy += energy;
          frame.error += error;
        }
      }
      from = to;
    }
    this.#position += length;
  }

  /** `countedFrames` is how many frames the medians rest on. */
  finish(): { stems: StemScore[]; countedFrames: number } {
    const counted = this.#countedFrames();
    const stems = this.#stems.map((frames) => {
      const energy = sumOf(frames.map((frame) => frame.energy));
      if (energy < SILENT_POWER * this.#position * this.#channels) return { sdr: null, musevalSdr: null };
      const scored = counted.map((index) => frames[index]!);
      // museval drops a frame without error, whose score is infinite.
      const inexact = scored.filter(({ error }) => error > 0);
      return {
        sdr: sdrOf(energy, sumOf(frames.map(({ error }) => error))),
        musevalSdr: medianOf((inexact.length > 0 ? inexact : scored).map((frame) => sdrOf(frame.energy, frame.error))),
      };
    });
    return { stems, countedFrames: counted.length };
  }

  /**
   * As in museval, a last part of a second is left out, and so is a frame in which any true stem or any estimate is
   * digital silence, for all stems alike. A signal that is silent throughout, which museval refuses, rules out none.
   */
  #countedFrames(): number[] {
    const count = Math.max(1, Math.floor(this.#position / this.#frameLength));
    const signals = this.#stems
      .flatMap((frames) => [frames.map((frame) => frame.referenceSounds), frames.map((frame) => frame.estimateSounds)])
      .filter((sounding) => sounding.includes(true));
    return [...Array(count).keys()].filter((index) => signals.every((sounding) => sounding[index]));
  }
}
