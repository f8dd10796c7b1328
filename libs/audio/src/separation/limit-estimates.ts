import { type AudioBlock, type AudioStream, BLOCK_FRAMES, splitSignals } from '../dsp/audio-block.ts';
import { addScaled, levelsOf } from '../dsp/sample-loops.ts';
import { piecesWithContext } from '../dsp/streams.ts';

export interface Limiting {
  /** Of each signal. */
  channels: number;
  frames: number;
  sampleRate: number;
  estimateCount: number;
  /** Sets of estimates that are added up later, by position. Their sums are held to the limit too. */
  sums: number[][];
}

/** A true stem can exceed its mix where it cancels with another, or where the master was limited, but not by 6 dB. */
const MAX_RATIO = 2;
const CELL_SECONDS = 0.02;
/** How many cells to either side count as near, for the mix and for an estimate. */
const REACH = { mix: 2, estimate: 1 };
/** A gain depends on the next cell's, and that of a sum on the gains of its parts. */
const CONTEXT_CELLS = 2 * (REACH.estimate + 1) + REACH.mix;

interface Envelope {
  peaks: number[];
  energies: number[];
}

/** For each cell, the peak and the energy of those within `reach`. */
function envelopeOf(samples: Float32Array, cellFrames: number, reach: number): Envelope {
  const cells = Array.from({ length: samples.length / cellFrames }, (_, cell) =>
    levelsOf(samples.subarray(cell * cellFrames, (cell + 1) * cellFrames)),
  );
  const envelope: Envelope = { peaks: [], energies: [] };
  for (let cell = 0; cell < cells.length; cell++) {
    let [peak, energy] = [0, 0];
    for (let near = Math.max(0, cell - reach); near <= Math.min(cell + reach, cells.length - 1); near++) {
      peak = Math.max(peak, cells[near]!.peak);
      energy += cells[near]!.energy;
    }
    envelope.peaks.push(peak);
    envelope.energies.push(energy);
  }
  return envelope;
}

/** Turns `parts` down wherever `signal` is too loud for the mix. Elsewhere no sample changes. */
function limit(signal: Float32Array, parts: Float32Array[], mix: Envelope, cellFrames: number): void {
  const { peaks, energies } = envelopeOf(signal, cellFrames, REACH.estimate);
  const gains = peaks.map((peak, cell) => {
    const ratio = Math.max(peak / mix.peaks[cell]!, Math.sqrt(energies[cell]! / mix.energies[cell]!));
    // What is far over the limit is no quieter version of the truth, so it is faded out instead of held at the limit.
    return ratio > MAX_RATIO ? (MAX_RATIO / ratio) ** 4 : 1;
  });
  if (gains.every((gain) => gain === 1)) return;
  for (const [cell, gain] of gains.entries()) {
    const [from, to] = [Math.min(gain, gains[cell - 1] ?? 1), Math.min(gain, gains[cell + 1] ?? 1)];
    if (from === 1 && to === 1) continue;
    for (const samples of parts) {
      for (let index = 0; index < cellFrames; index++) {
        samples[cell * cellFrames + index]! *= from + ((to - from) * index) / cellFrames;
      }
    }
  }
}

/**
 * Takes and gives the mix's channels, then each estimate's. A model that is given a lone click or near silence, which it
 * never met in training, can answer with far more than it heard. Here no estimate stays louder than twice the mix nearby
 * on the same side. What is taken from it ends up in the stem that is the rest of the mix.
 */
export async function* limitEstimates(input: AudioStream, limiting: Limiting): AsyncGenerator<AudioBlock> {
  const { channels, frames, sampleRate, estimateCount, sums } = limiting;
  const cellFrames = Math.round(CELL_SECONDS * sampleRate);
  const pieces = piecesWithContext(input, {
    channels: (1 + estimateCount) * channels,
    frames,
    pieceFrames: Math.max(Math.floor(BLOCK_FRAMES / cellFrames), 6 * CONTEXT_CELLS) * cellFrames,
    contextFrames: CONTEXT_CELLS * cellFrames,
  });
  let sum: Float32Array | undefined;
  for await (const { piece, crop } of pieces) {
    sum ??= new Float32Array(piece[0]!.length);
    const [mix, ...estimates] = splitSignals(piece, channels);
    for (const [channel, samples] of mix!.entries()) {
      const envelope = envelopeOf(samples, cellFrames, REACH.mix);
      const signals = estimates.map((estimate) => estimate[channel]!);
      for (const signal of signals) limit(signal, [signal], envelope, cellFrames);
      for (const positions of sums) {
        const parts = positions.map((position) => signals[position]!);
        sum.set(parts[0]!);
        for (const part of parts.slice(1)) addScaled(sum, part, 1);
        limit(sum, parts, envelope, cellFrames);
      }
    }
    yield crop(piece);
  }
}
