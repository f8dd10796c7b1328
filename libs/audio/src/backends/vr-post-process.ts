// UVR's post-processing. Where a VR model's mask stays above a threshold in every bin for long, the second stem holds only
// artefacts, and the whole input goes to the first. Such a run can span segments, so it is found after they are joined.
import { type AudioBlock, type AudioStream, splitSignals } from '../dsp/audio-block.ts';
import { piecesWithContext, tee, zip } from '../dsp/streams.ts';

/** All in frames of the model's spectra. A run counts if its ends are further apart than this. */
const MIN_SPAN = 64;
/** Runs that are closer than a fade become one. */
const FADE = 32;
/** A fade, a gap and a run that just counts: nothing further away bears on a frame. */
const CONTEXT = 2 * FADE + MIN_SPAN + 4;
const PIECE = 256;
/** Below this, single precision no longer keeps a quotient exact. */
const SMALLEST_SAMPLE = 1e-25;

/**
 * A segment times the least mask of each frame. In that form the figure goes through the swaps, inversions and cross-fades
 * between segments as a stem does, and a division gives it back.
 */
export function maskFloorSignal(segment: AudioBlock, floors: number[], hop: number): AudioBlock {
  return segment.map((samples) => {
    const signal = new Float32Array(samples.length);
    for (let index = 0; index < signal.length; index++)
      signal[index] = samples[index]! * floors[Math.round(index / hop)]!;
    return signal;
  });
}

/** Digital silence has no floor, and gets 0. */
function floorsOf(mix: AudioBlock, floorSignal: AudioBlock, hop: number): number[] {
  const floors = new Array<number>(mix[0]!.length / hop + 1).fill(Infinity);
  for (const [channel, samples] of mix.entries()) {
    const scaled = floorSignal[channel]!;
    for (let index = 0; index < samples.length; index++) {
      if (Math.abs(samples[index]!) < SMALLEST_SAMPLE) continue;
      const frame = Math.round(index / hop);
      floors[frame] = Math.min(floors[frame]!, scaled[index]! / samples[index]!);
    }
  }
  return floors.map((floor) => (floor === Infinity ? 0 : floor));
}

/** For each frame, the share of the second stem that moves to the first. A run that opens the track does not fade in. */
export function artefactShares(floors: number[], threshold: number, trackStart: number): number[] {
  const runs: { first: number; last: number }[] = [];
  for (let first = 0, end = 0; first < floors.length; first = ++end) {
    while (end < floors.length && floors[end]! > threshold) end++;
    if (end - 1 - first <= MIN_SPAN) continue;
    const earlier = runs.at(-1);
    if (earlier && first - earlier.last < FADE) earlier.last = end - 1;
    else runs.push({ first, last: end - 1 });
  }
  const shares = floors.map(() => 0);
  for (const { first, last } of runs) {
    for (let frame = first; frame < last; frame++) {
      const fromEdge = Math.min(first === trackStart ? Infinity : frame - first, last - 1 - frame);
      shares[frame] = Math.min(1, fromEdge / (FADE - 1));
    }
  }
  return shares;
}

interface PostProcessing {
  channels: number;
  frames: number;
  hop: number;
  threshold: number;
}

/** Streams the model's stem. `estimate` gives that stem's channels, then those of `maskFloorSignal`. */
export async function* postProcess(
  input: AudioStream,
  { channels, frames, hop, threshold }: PostProcessing,
  estimate: (heard: AudioStream) => AudioStream,
): AudioStream {
  const source = input[Symbol.asyncIterator]();
  const [kept, heard] = tee(source, 2);
  const pieces = piecesWithContext(zip([kept!, estimate(heard!)]), {
    channels: 3 * channels,
    frames,
    pieceFrames: PIECE * hop,
    contextFrames: CONTEXT * hop,
  });
  try {
    let trackStart = CONTEXT;
    for await (const { piece, crop } of pieces) {
      const [mix, stem, floorSignal] = splitSignals(piece, channels);
      const shares = artefactShares(floorsOf(mix!, floorSignal!, hop), threshold, trackStart);
      for (const [channel, samples] of stem!.entries()) {
        const whole = mix![channel]!;
        for (let index = CONTEXT * hop; index < (CONTEXT + PIECE) * hop; index++) {
          const frame = Math.floor(index / hop);
          const share = shares[frame]! + (shares[frame + 1]! - shares[frame]!) * (index / hop - frame);
          samples[index]! += share * (whole[index]! - samples[index]!);
        }
      }
      yield crop(stem!);
      trackStart -= PIECE;
    }
  } finally {
    await source.return?.();
  }
}
