import { ANALYSIS_RATE } from './mono-feed.ts';

const { log2, max, round, sqrt } = Math;

export const PITCH_FFT_SIZE = 4096;
export const STEPS_PER_SEMITONE = 10;
export const STEPS_PER_OCTAVE = 12 * STEPS_PER_SEMITONE;

/** Pitches are counted in steps from C0 and read from E1 to C7. */
const C0_HERTZ = 440 * 2 ** (-57 / 12);
const BIN_HERTZ = ANALYSIS_RATE / PITCH_FFT_SIZE;
const [FIRST_BIN, LAST_BIN] = [round(40 / BIN_HERTZ), round(2150 / BIN_HERTZ)];
const STEPS = 8 * STEPS_PER_OCTAVE;
/** A peak counts by how far it stands above the mean of this many bins on each side. */
const BACKGROUND_BINS = 20;
/** Peaks this close, a fifth of a semitone, are the same pitch. */
const TOLERANCE_STEPS = 2;
/** These overtones fall on other pitch classes, the fifth and the major third. The n-th is taken to be 1/n as strong. */
const OVERTONES = [3, 5].map((n) => ({ steps: round(STEPS_PER_OCTAVE * log2(n)), share: 1 / n }));

function strongestNear(peaks: Float32Array, step: number): number {
  let strongest = 0;
  for (let near = max(0, step - TOLERANCE_STEPS); near <= step + TOLERANCE_STEPS; near++) {
    strongest = max(strongest, peaks[near]!);
  }
  return strongest;
}

/** Sums held notes by pitch class, finely enough for the tuning to be found afterwards. */
export class PitchHistogram {
  /** One octave of steps, from C. */
  readonly held = new Float64Array(STEPS_PER_OCTAVE);
  /** The same, less what lower notes' overtones account for. */
  readonly notes = new Float64Array(STEPS_PER_OCTAVE);
  /** The weight of all peaks, held or not. */
  totalWeight = 0;
  soundingFrames = 0;
  readonly #magnitudes = new Float32Array(LAST_BIN + BACKGROUND_BINS + 1);
  readonly #sums = new Float64Array(this.#magnitudes.length + 1);
  #peaks = new Float32Array(STEPS);
  #previousPeaks = new Float32Array(STEPS);

  readonly add = (power: Float32Array): void => {
    [this.#peaks, this.#previousPeaks] = [this.#previousPeaks.fill(0), this.#peaks];
    const total = this.#findPeaks(power);
    if (total === 0) return;
    this.soundingFrames++;
    // Loud passages count for more, but not in proportion.
    const scale = 1 / sqrt(total);
    this.totalWeight += total * scale;
    const peaks = this.#peaks;
    for (let step = 0; step < STEPS; step++) {
      let weight = peaks[step]!;
      // Drums and speech do not stay on one pitch from frame to frame.
      if (weight === 0 || strongestNear(this.#previousPeaks, step) === 0) continue;
      this.held[step % STEPS_PER_OCTAVE]! += weight * scale;
      for (const { steps, share } of OVERTONES) weight -= share * strongestNear(peaks, step - steps);
      if (weight > 0) this.notes[step % STEPS_PER_OCTAVE]! += weight * scale;
    }
  };

  /** Returns their total weight. */
  #findPeaks(power: Float32Array): number {
    const magnitudes = this.#magnitudes;
    const sums = this.#sums;
    for (let bin = 0; bin < magnitudes.length; bin++) {
      magnitudes[bin] = sqrt(power[bin]!);
      sums[bin + 1] = sums[bin]! + magnitudes[bin]!;
    }
    let total = 0;
    for (let bin = FIRST_BIN; bin <= LAST_BIN; bin++) {
      const magnitude = magnitudes[bin]!;
      if (magnitude <= magnitudes[bin - 1]! || magnitude < magnitudes[bin + 1]!) continue;
      const [from, to] = [max(0, bin - BACKGROUND_BINS), bin + BACKGROUND_BINS + 1];
      const weight = magnitude - (sums[to]! - sums[from]!) / (to - from);
      if (weight <= 0) continue;
      // Under a Hann window, this is where a steady tone lies between the bins.
      const [below, above] = [magnitudes[bin - 1]!, magnitudes[bin + 1]!];
      const hertz = BIN_HERTZ * (bin + (2 * (above - below)) / (below + 2 * magnitude + above));
      this.#peaks[round(STEPS_PER_OCTAVE * log2(hertz / C0_HERTZ))]! += weight;
      total += weight;
    }
    return total;
  }
}
