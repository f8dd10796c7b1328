import { type AudioBlock, type AudioStream, BLOCK_FRAMES } from '../dsp/audio-block.ts';
import { piecesWithContext } from '../dsp/streams.ts';
import type { TrackProfile } from './track-profile.ts';

export interface TrackShape {
  channels: number;
  frames: number;
  sampleRate: number;
}

/** Three running means of this width follow a drift of 1 Hz within 5%, and hold sound above 20 Hz 50 dB down. */
const MEAN_SECONDS = 0.1;
const MEAN_PASSES = 3;

/** Sums over `reach` samples to either side. Its first and last `reach` results lack some of their terms. */
function runningSums(values: Float64Array, reach: number): Float64Array {
  const sums = new Float64Array(values.length);
  let sum = 0;
  for (let index = -reach; index < values.length; index++) {
    if (index + reach < values.length) sum += values[index + reach]!;
    if (index > reach) sum -= values[index - reach - 1]!;
    if (index >= 0) sums[index] = sum;
  }
  return sums;
}

function smoothed(values: Float64Array, reach: number): Float64Array {
  let result = values;
  for (let pass = 0; pass < MEAN_PASSES; pass++) result = runningSums(result, reach);
  return result;
}

/** Subtracts each channel's local mean. Unlike a recursive high-pass filter, that turns no phase and needs no run-in. */
async function* withoutOffset(track: AudioStream, { channels, frames, sampleRate }: TrackShape): AudioStream {
  const reach = Math.round((MEAN_SECONDS * sampleRate) / 2);
  const contextFrames = MEAN_PASSES * reach;
  const pieceFrames = Math.max(BLOCK_FRAMES, 4 * contextFrames);
  let start = -contextFrames;
  for await (const { piece, crop } of piecesWithContext(track, { channels, frames, pieceFrames, contextFrames })) {
    // The silence around the track is no part of its mean.
    const inTrack = new Float64Array(piece[0]!.length).fill(1, Math.max(0, -start), frames - start);
    const weights = smoothed(inTrack, reach);
    for (const samples of piece) {
      const sums = smoothed(new Float64Array(samples), reach);
      for (let index = 0; index < samples.length; index++) samples[index]! -= sums[index]! / weights[index]!;
    }
    start += pieceFrames;
    yield crop(piece);
  }
}

function scaleSides(block: AudioBlock, gains: number[]): AudioBlock {
  return block.map((samples, side) => {
    const gain = gains[side]!;
    if (gain === 1) return samples;
    const scaled = new Float32Array(samples.length);
    if (gain !== 0) for (let index = 0; index < scaled.length; index++) scaled[index] = gain * samples[index]!;
    return scaled;
  });
}

export function needsRepair({ gains, removesOffset }: TrackProfile): boolean {
  return removesOffset || gains.some((gain) => gain !== 1);
}

/** The track as the models are to hear it. It changes no block of `track`. */
export async function* repairTrack(track: AudioStream, profile: TrackProfile, shape: TrackShape): AudioStream {
  for await (const block of profile.removesOffset ? withoutOffset(track, shape) : track) {
    yield scaleSides(block, profile.gains);
  }
}

/** Gives a signal that was found in the repaired track the input's own polarity and balance. */
export function restoreSides(signal: AudioBlock, { gains }: TrackProfile): AudioBlock {
  return scaleSides(
    signal,
    gains.map((gain) => (gain === 0 ? 0 : 1 / gain)),
  );
}
