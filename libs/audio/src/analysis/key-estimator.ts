import { ANALYSIS_RATE } from './mono-feed.ts';
import { PITCH_FFT_SIZE, PitchHistogram, STEPS_PER_SEMITONE } from './pitch-histogram.ts';
import { SpectrumStream } from './spectrum-stream.ts';

const HOP = PITCH_FFT_SIZE / 2;
const MIN_FRAMES = (3 * ANALYSIS_RATE) / HOP;
const PITCH_NAMES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];

/**
 * How much each degree sounds, from the tonic up: in classical scores (Albrecht and Shanahan, 2013) and in recordings
 * of dance music (Faraldo, Gómez, Jordà and Herrera, 2016). A key's fit is its mean correlation with the two.
 */
const PROFILES = {
  major: [
    [0.238, 0.006, 0.111, 0.006, 0.137, 0.094, 0.016, 0.214, 0.009, 0.08, 0.008, 0.081],
    [0.165, 0.047, 0.083, 0.067, 0.1, 0.093, 0.053, 0.132, 0.052, 0.074, 0.069, 0.064],
  ],
  minor: [
    [0.22, 0.006, 0.104, 0.123, 0.019, 0.103, 0.012, 0.214, 0.062, 0.022, 0.061, 0.052],
    [0.172, 0.053, 0.076, 0.1, 0.056, 0.085, 0.05, 0.135, 0.075, 0.05, 0.092, 0.055],
  ],
};

/**
 * A key takes three pitch classes on one semitone grid, where tuned drums have one or two. These are shares of all
 * peaks that the third strongest must hold: the first is enough alone, the second if the best key also fits well.
 */
const CLEAR_THIRD_SHARE = 0.018;
const FAINT_THIRD_SHARE = 0.008;
const GOOD_FIT = 0.7;
/** Of all peaks, the share by which those on the grid must outweigh those between its lines. */
const MIN_IN_TUNE_SHARE = 0.04;
/** In less than these twenty seconds chance has more say, and the shares are raised to match. */
const SETTLED_FRAMES = (20 * ANALYSIS_RATE) / HOP;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function correlation(first: number[], second: number[]): number {
  const centred = (values: number[]): number[] => values.map((value) => value - sum(values) / values.length);
  const [a, b] = [centred(first), centred(second)];
  return sum(a.map((value, index) => value * b[index]!)) / (Math.hypot(...a) * Math.hypot(...b));
}

/** How far the semitone grid that suits the pitches best lies from A = 440 Hz, in semitones. */
function findTuning(held: number[]): number {
  const part = (wave: (angle: number) => number): number =>
    sum(held.map((weight, step) => weight * wave((2 * Math.PI * step) / STEPS_PER_SEMITONE)));
  return Math.atan2(part(Math.sin), part(Math.cos)) / (2 * Math.PI);
}

/** Twelve pitch classes, each step weighted by `kernel` of its distance in semitones from the nearest. */
function foldToClasses(held: number[], tuning: number, kernel: (distance: number) => number): number[] {
  const classes = PITCH_NAMES.map(() => 0);
  for (const [step, weight] of held.entries()) {
    const pitch = step / STEPS_PER_SEMITONE - tuning;
    classes[(Math.round(pitch) + 12) % 12]! += weight * kernel(pitch - Math.round(pitch));
  }
  return classes;
}

function bestKey(steps: number[], tuning: number): { name: string; fit: number } {
  const chroma = foldToClasses(steps, tuning, (distance) => Math.cos(Math.PI * distance) ** 2);
  const keys = PITCH_NAMES.flatMap((tonicName, tonic) => {
    const degrees = [...chroma.slice(tonic), ...chroma.slice(0, tonic)];
    return Object.entries(PROFILES).map(([mode, profiles]) => ({
      name: `${tonicName} ${mode}`,
      fit: sum(profiles.map((profile) => correlation(degrees, profile))) / profiles.length,
    }));
  });
  return keys.reduce((best, key) => (key.fit > best.fit ? key : best));
}

function isTonal(held: number[], tuning: number): boolean {
  // Pitches between the semitones count against a class here, so that those of noise and speech cancel out.
  const inTune = foldToClasses(held, tuning, (distance) => Math.cos(2 * Math.PI * distance));
  if (sum(inTune) < MIN_IN_TUNE_SHARE) return false;
  const thirdShare = inTune.toSorted((a, b) => b - a)[2]!;
  return thirdShare >= (bestKey(held, tuning).fit >= GOOD_FIT ? FAINT_THIRD_SHARE : CLEAR_THIRD_SHARE);
}

/** Finds the major or minor key whose profile best matches the notes held in a whole recording. */
export class KeyEstimator {
  readonly #spectra: SpectrumStream;
  readonly #pitches = new PitchHistogram();

  static async create(): Promise<KeyEstimator> {
    return new KeyEstimator(await SpectrumStream.create(PITCH_FFT_SIZE, HOP));
  }

  private constructor(spectra: SpectrumStream) {
    this.#spectra = spectra;
  }

  push(samples: Float32Array): void {
    this.#spectra.push(samples, this.#pitches.add);
  }

  finish(): string | null {
    const { soundingFrames, totalWeight } = this.#pitches;
    if (soundingFrames < MIN_FRAMES) return null;
    const scale = Math.min(1, Math.sqrt(soundingFrames / SETTLED_FRAMES)) / totalWeight;
    const held = Array.from(this.#pitches.held, (weight) => weight * scale);
    const tuning = findTuning(held);
    return isTonal(held, tuning) ? bestKey([...this.#pitches.notes], tuning).name : null;
  }
}
