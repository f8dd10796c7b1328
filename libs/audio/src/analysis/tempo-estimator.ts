import { sumOfSquares } from '../dsp/audio-block.ts';
import { RealFft } from '../dsp/real-fft.ts';
import { BANDS, ONSET_FFT_SIZE, ONSET_HOP, ONSET_RATE, onsetStrength, sumBands } from './onset-strength.ts';
import { SpectrumStream } from './spectrum-stream.ts';

/** Twelve seconds. Windows overlap by half. */
const WINDOW_FRAMES = 1024;
const MAX_LAG = 600;
const MIN_FRAMES = 4 * ONSET_RATE;

const [MIN_BPM, MAX_BPM] = [40, 240];
/** Listeners tap near 120 BPM. The prior is a bell around that, with a standard deviation of an octave. */
const PREFERRED_BPM = 120;
/** A pulse of 130 BPM or less is comfortable to tap, so it is never halved. */
const MIN_HALVED_BPM = 65;
/** A beat is believed when the onsets also repeat after two, three and four of them. */
const COMB_BEATS = 4;

/** Below this root mean square, onset strength is only the ripple of noise or of a held sound. */
const MIN_ONSET_STRENGTH = 0.1;
/** The longest beat. A window needs onsets in three such stretches, so one chord's start and end make no tempo. */
const STRETCH_FRAMES = 128;
const MIN_ACTIVE_STRETCHES = 3;

/**
 * What the comb must reach, as a correlation and in standard errors of chance. The syllables of speech can be as
 * regular as freely played music, so a faint pulse counts only in sound that has a key.
 */
const CLEAR_PULSE = { correlation: 0.04, standardErrors: 3.5 };
const FAINT_PULSE = { correlation: 0, standardErrors: 1.5 };

function hasOnsets(onsets: Float32Array): boolean {
  let active = 0;
  for (let start = 0; start < onsets.length; start += STRETCH_FRAMES) {
    const stretch = onsets.subarray(start, start + STRETCH_FRAMES);
    if (sumOfSquares(stretch) > STRETCH_FRAMES * MIN_ONSET_STRENGTH ** 2) active++;
  }
  return active >= MIN_ACTIVE_STRETCHES;
}

/** Catmull-Rom interpolation, whose peaks, unlike those of straight lines, can fall between the points. */
function valueAt(values: Float32Array, position: number): number {
  const index = Math.floor(position);
  const t = position - index;
  const [a, b, c, d] = [values[index - 1]!, values[index]!, values[index + 1]!, values[index + 2]!];
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

/** The mean correlation at each of the first `beats` multiples of the beat. */
function comb(correlation: Float32Array, bpm: number, beats: number): number {
  let sum = 0;
  for (let beat = 1; beat <= beats; beat++) sum += valueAt(correlation, (beat * 60 * ONSET_RATE) / bpm);
  return sum / beats;
}

function bestTempo(from: number, to: number, ratio: number, score: (bpm: number) => number): number {
  let best = { bpm: from, score: -Infinity };
  for (let bpm = from; bpm <= to; bpm *= ratio) {
    const candidate = score(bpm);
    if (candidate > best.score) best = { bpm, score: candidate };
  }
  return best.bpm;
}

/** Finds the period at which onsets repeat, from their autocorrelation summed over windows. */
export class TempoEstimator {
  readonly #spectra: SpectrumStream;
  readonly #fft: RealFft;
  readonly #bands = new Float32Array(WINDOW_FRAMES * BANDS);
  readonly #onsetCorrelation = new Float32Array(MAX_LAG + 3);
  readonly #accentCorrelation = new Float32Array(MAX_LAG + 3);
  #filled = 0;
  /** Those not yet in any window. */
  #newFrames = 0;
  /** Those in windows that had onsets. */
  #heardFrames = 0;

  static async create(): Promise<TempoEstimator> {
    const spectra = await SpectrumStream.create(ONSET_FFT_SIZE, ONSET_HOP);
    return new TempoEstimator(spectra, await RealFft.create(2 * WINDOW_FRAMES));
  }

  private constructor(spectra: SpectrumStream, fft: RealFft) {
    this.#spectra = spectra;
    this.#fft = fft;
  }

  push(samples: Float32Array): void {
    this.#spectra.push(samples, this.#addFrame);
  }

  finish({ hasKey }: { hasKey: boolean }): number | null {
    if (this.#newFrames > 0) this.#addWindow();
    if (this.#heardFrames < MIN_FRAMES) return null;
    const onsets = this.#onsetCorrelation.map((value) => value / this.#onsetCorrelation[0]!);
    const accents = this.#accentCorrelation.map((value) => value / this.#accentCorrelation[0]!);
    const prior = (bpm: number): number => Math.exp(-0.5 * Math.log2(bpm / PREFERRED_BPM) ** 2);
    const pulse = bestTempo(MIN_BPM, MAX_BPM, 1.002, (bpm) => prior(bpm) * comb(onsets, bpm, COMB_BEATS));

    const needed = hasKey ? FAINT_PULSE : CLEAR_PULSE;
    const chance = 1 / Math.sqrt(COMB_BEATS * this.#heardFrames);
    if (comb(onsets, pulse, COMB_BEATS) < Math.max(needed.correlation, needed.standardErrors * chance)) return null;

    // Accents only choose between a pulse and its half: left to themselves they follow syncopation.
    const evidence = (bpm: number): number =>
      prior(bpm) * (comb(onsets, bpm, COMB_BEATS) + comb(accents, bpm, COMB_BEATS));
    const rough = pulse >= 2 * MIN_HALVED_BPM && evidence(pulse / 2) > evidence(pulse) ? pulse / 2 : pulse;

    // Far multiples of the beat tell its length more exactly.
    const [from, to] = [rough / 1.005, rough * 1.005];
    const beats = Math.floor((MAX_LAG * from) / (60 * ONSET_RATE));
    return Math.round(10 * bestTempo(from, to, 1.0001, (bpm) => comb(onsets, bpm, beats))) / 10;
  }

  readonly #addFrame = (power: Float32Array): void => {
    sumBands(power, this.#bands, this.#filled * BANDS);
    this.#newFrames++;
    if (++this.#filled < WINDOW_FRAMES) return;
    this.#addWindow();
    this.#filled /= 2;
    this.#bands.copyWithin(0, this.#filled * BANDS);
  };

  #addWindow(): void {
    const { onsets, accents } = onsetStrength(this.#bands.subarray(0, this.#filled * BANDS));
    if (hasOnsets(onsets)) {
      this.#heardFrames += this.#newFrames;
      // Magnitudes in place of powers give narrower peaks, but would even out the accents.
      this.#addCorrelation(onsets, Math.sqrt, this.#onsetCorrelation);
      this.#addCorrelation(accents, (power) => power, this.#accentCorrelation);
    }
    this.#newFrames = 0;
  }

  /** A generalised autocorrelation: the inverse transform of some function of the power spectrum. */
  #addCorrelation(signal: Float32Array, compress: (power: number) => number, target: Float32Array): void {
    const { data } = this.#fft;
    data.fill(0).set(signal);
    this.#fft.forward();
    data.fill(0, 0, 2);
    for (let index = 2; index < data.length; index += 2) {
      data[index] = compress(data[index]! ** 2 + data[index + 1]! ** 2);
      data[index + 1] = 0;
    }
    this.#fft.inverse();
    // Each window counts by its length, however loud. Long lags overlap less, which is made up for as far as is safe.
    for (let lag = 0; lag < target.length; lag++) {
      target[lag]! += (signal.length * data[lag]!) / data[0]! / Math.max(0.5, 1 - lag / signal.length);
    }
  }
}
