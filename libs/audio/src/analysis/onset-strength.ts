import { ANALYSIS_RATE } from './mono-feed.ts';

const { expm1, log, max, min, round, sqrt } = Math;

export const ONSET_FFT_SIZE = 512;
export const ONSET_HOP = 128;
export const ONSET_RATE = ANALYSIS_RATE / ONSET_HOP;
export const BANDS = 36;

/** Relative to the mean band, so that the level does not matter and faint sounds make no onsets. */
const FLOOR = 1e-3;
/** An attack takes about this many frames to pass into the window. */
const RISE_FRAMES = 2;
const TREND_FRAMES = round(ONSET_RATE / 2);

const toMel = (hertz: number): number => log(1 + hertz / 700);

/** Equally wide in mels, from 40 Hz to 5.3 kHz. */
const BAND_EDGES = Array.from({ length: BANDS + 1 }, (_, edge) => {
  const hertz = 700 * expm1(toMel(40) + ((toMel(5300) - toMel(40)) * edge) / BANDS);
  return round((hertz * ONSET_FFT_SIZE) / ANALYSIS_RATE);
});

export function sumBands(power: Float32Array, target: Float32Array, offset: number): void {
  for (let band = 0; band < BANDS; band++) {
    let sum = 0;
    for (let bin = BAND_EDGES[band]!; bin < BAND_EDGES[band + 1]!; bin++) sum += power[bin]!;
    target[offset + band] = sum;
  }
}

/** Takes from each value the average of the second around it. */
function removeTrend(rises: Float32Array): Float32Array {
  const sums = new Float64Array(rises.length + 1);
  for (let frame = 0; frame < rises.length; frame++) sums[frame + 1] = sums[frame]! + rises[frame]!;
  const result = new Float32Array(rises.length);
  for (let frame = RISE_FRAMES; frame < rises.length; frame++) {
    const from = max(RISE_FRAMES, frame - TREND_FRAMES);
    const to = min(rises.length, frame + TREND_FRAMES + 1);
    result[frame] = rises[frame]! - (sums[to]! - sums[from]!) / (to - from);
  }
  return result;
}

/**
 * How much the bands rise in each frame. `onsets` is the mean rise of log power, which hears every note however soft.
 * `accents` is the rise of amplitude, which tells a kick or a snare from the hi-hat between them.
 */
export function onsetStrength(bands: Float32Array): { onsets: Float32Array; accents: Float32Array } {
  const frames = bands.length / BANDS;
  let total = 0;
  for (let index = 0; index < bands.length; index++) total += bands[index]!;
  const floor = (FLOOR * total) / bands.length;

  const onsets = new Float32Array(frames);
  const accents = new Float32Array(frames);
  for (let frame = RISE_FRAMES; frame < frames; frame++) {
    // The logarithm of a product is the sum of the logarithms, at a fraction of the cost.
    let growth = 1;
    let rise = 0;
    for (let index = frame * BANDS; index < (frame + 1) * BANDS; index++) {
      const now = bands[index]!;
      const before = bands[index - RISE_FRAMES * BANDS]!;
      if (now <= before) continue;
      growth *= (now + floor) / (before + floor);
      rise += sqrt(now) - sqrt(before);
    }
    onsets[frame] = log(growth) / BANDS;
    accents[frame] = rise;
  }
  return { onsets: removeTrend(onsets), accents: removeTrend(accents) };
}
