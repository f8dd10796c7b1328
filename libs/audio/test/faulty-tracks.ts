// What a bad cable or converter does to a recording.

export const withGains = (track, gains) => track.map((samples, side) => samples.map((sample) => sample * gains[side]));

export const withOffset = (track, offsetAt) =>
  track.map((samples, side) => samples.map((sample, frame) => sample + offsetAt(side, frame)));

export function hiss(frames, peak) {
  let seed = 7;
  return new Float32Array(frames).map(() => peak * ((seed = (seed * 48_271) % 2_147_483_647) / 2 ** 30 - 1));
}

/** Digital silence, but for one sample of 0.5 on each side. */
export const loneClick = (frames) =>
  [0, 1].map(() => new Float32Array(frames).fill(0.5, frames >> 1, (frames >> 1) + 1));

export const meanOf = (samples) => samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
