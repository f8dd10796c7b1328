// A plain mask would hide a wrong window or scale, which the inverse transform undoes. So these graphs weigh each bin
// by its own magnitude, and turn it by a quarter, which goes the other way if real and imaginary parts are mixed up.
import { tones, weights } from './model-bench.ts';

export const FRAMES = 70_001;
export const AMPLITUDES = [0.2, 0.1];
/** Tells the channels apart inside a graph. */
export const CHANNEL_GAINS = [1, 0.5];

/** A tone on a bin has half its magnitude in each neighbour under a Hann window. This is its gain if theirs differ. */
export const hannGain = (centre, neighbours) => (2 * centre + neighbours) / 3;
export const hannMagnitude = (amplitude, fftSize) => (amplitude * fftSize) / 4;

/** A tone for each channel on a bin of this FFT, and what it becomes at a gain for each channel. */
export function tonesOnBins(fftSize) {
  const parts = (gains, turned) =>
    [40, 90].map((bin, channel) => [
      { hertz: (bin * 44_100) / fftSize, amplitude: AMPLITUDES[channel] * gains[channel], turned },
    ]);
  return { mix: tones(parts([1, 1]), FRAMES), at: (gains, turned = true) => tones(parts(gains, turned), FRAMES) };
}

/** The gains that `turnAndSquare` gives Hann-windowed tones, where `unit` is the left one's magnitude. */
export const squaredGains = (gain) =>
  AMPLITUDES.map(
    (amplitude, channel) => gain * CHANNEL_GAINS[channel] * hannGain(1, 0.5) * (amplitude / AMPLITUDES[0]),
  );

export const stemAndChannelGains = (stemGains, unit) =>
  stemGains.flatMap((gain) => CHANNEL_GAINS.map((channelGain) => (gain * channelGain) / unit));

/** From `[1, 4, bins, frames]` planes to `[stems, 2, 2, bins, frames]`: each bin times i, its magnitude over `unit`, and gains. */
export function turnAndSquare(graph, planes, unit, stemGains, [bins, frames]) {
  const pairs = graph.op('Reshape', [planes, [2, 2, bins, frames]]);
  const turned = graph.op('Mul', [graph.op('Gather', [pairs, [1, 0]], { axis: 1 }), weights([-1, 1], [2, 1, 1])]);
  const squared = graph.op('Mul', [turned, graph.op('ReduceL2', [pairs], { axes: [1] })]);
  return graph.op('Mul', [squared, weights(stemAndChannelGains(stemGains, unit), [stemGains.length, 2, 1, 1, 1])]);
}

export const FOUR_STEMS = ['drums', 'bass', 'other', 'vocals'];
export const FOUR_GAINS = [0.1, 0.2, 0.3, 0.4];
/** Mirrored segment ends disturb a steady tone, so they are given little weight. */
export const SMOOTH = { overlap: 0.6 };
