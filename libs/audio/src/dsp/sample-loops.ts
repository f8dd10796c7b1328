// Arithmetic on long arrays, in SIMD. Each is copied through the kernels' slots a piece at a time, which costs far less
// than a loop in JavaScript would.
import { loadKernels } from './kernels.ts';

const FLOAT_BYTES = Float32Array.BYTES_PER_ELEMENT;
const VECTOR_SAMPLES = 4;

/** Its memory never grows, so the views stay valid. */
const kernels = loadKernels('dsp');
const SLOT_SAMPLES = kernels.slotSamples();
const slots = [0, 1, 2].map(
  (slot) =>
    new Float32Array(kernels.memory.buffer, kernels.firstSlot() + slot * SLOT_SAMPLES * FLOAT_BYTES, SLOT_SAMPLES),
) as [Float32Array, Float32Array, Float32Array];
const firstSlotBytes = new Uint8Array(kernels.memory.buffer, kernels.firstSlot(), SLOT_SAMPLES * FLOAT_BYTES);

function inPieces(length: number, run: (from: number, count: number) => void, pieceLength = SLOT_SAMPLES): void {
  for (let from = 0; from < length; from += pieceLength) run(from, Math.min(pieceLength, length - from));
}

function load(slot: 0 | 1 | 2, source: Float32Array, from: number, count: number): void {
  const target = slots[slot];
  target.set(count === source.length ? source : source.subarray(from, from + count));
  for (let index = count; index % VECTOR_SAMPLES !== 0; index++) target[index] = 0;
}

function save(slot: 0 | 1, target: Float32Array, from: number, count: number): void {
  target.set(count === SLOT_SAMPLES ? slots[slot] : slots[slot].subarray(0, count), from);
}

/** The largest magnitude. */
export function peakOf(samples: Float32Array): number {
  let peak = 0;
  inPieces(samples.length, (from, count) => {
    load(0, samples, from, count);
    peak = Math.max(peak, kernels.peak(count));
  });
  return peak;
}

export function sumOfSquares(samples: Float32Array): number {
  let sum = 0;
  inPieces(samples.length, (from, count) => {
    load(0, samples, from, count);
    sum += kernels.sumOfSquares(count);
  });
  return sum;
}

/** `peakOf` and `sumOfSquares` in one. */
export function levelsOf(samples: Float32Array): { peak: number; energy: number } {
  const levels = { peak: 0, energy: 0 };
  inPieces(samples.length, (from, count) => {
    load(0, samples, from, count);
    levels.peak = Math.max(levels.peak, kernels.peak(count));
    levels.energy += kernels.sumOfSquares(count);
  });
  return levels;
}

/** Sums in double precision and rounds once. The target may be one of the terms, and is no shorter than the last. */
export function weightedSum(target: Float32Array, terms: Float32Array[], gains: number[]): void {
  inPieces(terms.at(-1)!.length, (from, count) => {
    kernels.clearWide(count);
    for (const [index, term] of terms.entries()) {
      load(0, term, from, count);
      kernels.addToWide(count, gains[index]!);
    }
    kernels.roundWide(count);
    save(0, target, from, count);
  });
}

export function addScaled(target: Float32Array, source: Float32Array, gain: number): void {
  if (gain === 1) combine('add', target.subarray(0, source.length), target, source);
  else weightedSum(target, [target, source], [1, gain]);
}

/** Sets the start of the target to `(source + offset) * gain`. */
export function shiftAndScale(target: Float32Array, source: Float32Array, offset: number, gain: number): void {
  inPieces(source.length, (from, count) => {
    load(0, source, from, count);
    kernels.shiftAndScale(count, offset, gain);
    save(0, target, from, count);
  });
}

/** Adds `samples * weights` to the start of the target. */
export function addWeighted(target: Float32Array, samples: Float32Array, weights: Float32Array): void {
  inPieces(weights.length, (from, count) => {
    load(0, target, from, count);
    load(1, samples, from, count);
    load(2, weights, from, count);
    kernels.addProduct(count);
    save(0, target, from, count);
  });
}

/** Fills the target, which may be an operand. `magnitude` takes the two as real and imaginary parts. */
export function combine(
  operation: 'add' | 'multiply' | 'divide' | 'magnitude',
  target: Float32Array,
  first: Float32Array,
  second: Float32Array,
): void {
  inPieces(target.length, (from, count) => {
    load(0, first, from, count);
    load(1, second, from, count);
    kernels[operation](count);
    save(0, target, from, count);
  });
}

function inFrames(frames: number, channels: number, run: (from: number, count: number) => void): void {
  inPieces(frames, run, Math.floor(SLOT_SAMPLES / channels));
}

function loadInterleaved(block: Float32Array[], from: number, frames: number): void {
  if (block.length === 2) {
    load(1, block[0]!, from, frames);
    load(2, block[1]!, from, frames);
    kernels.zip(frames);
    return;
  }
  for (const [channel, samples] of block.entries()) {
    load(1, samples, from, frames);
    kernels.spread(frames, channel, block.length);
  }
}

export function interleave(block: Float32Array[], gain = 1): Uint8Array {
  const [frames, channels] = [block[0]?.length ?? 0, block.length];
  const samples = new Float32Array(frames * channels);
  inFrames(frames, channels, (from, count) => {
    loadInterleaved(block, from, count);
    save(0, samples, from * channels, count * channels);
  });
  if (gain !== 1) weightedSum(samples, [samples], [gain]);
  return new Uint8Array(samples.buffer);
}

export function deinterleave(samples: Float32Array, channels: number): Float32Array<ArrayBuffer>[] {
  const block = Array.from({ length: channels }, () => new Float32Array(samples.length / channels));
  inFrames(samples.length / channels, channels, (from, count) => {
    load(0, samples, from * channels, count * channels);
    for (const [channel, target] of block.entries()) {
      kernels.gather(count, channel, channels);
      save(1, target, from, count);
    }
  });
  return block;
}

/** Each signal, times `scale`, as interleaved little-endian integers. Each takes over the rounding error of the one before. */
export function roundInTurn(signals: Float32Array[][], scale: number, sampleBytes: number): Uint8Array[] {
  const [frames, channels] = [signals[0]![0]!.length, signals[0]!.length];
  const frameBytes = channels * sampleBytes;
  const outputs = signals.map(() => new Uint8Array(frames * frameBytes));
  inFrames(frames, channels, (from, count) => {
    kernels.clearWide(count * channels);
    for (const [index, signal] of signals.entries()) {
      loadInterleaved(signal, from, count);
      kernels.quantize(count * channels, scale, sampleBytes);
      outputs[index]!.set(firstSlotBytes.subarray(0, count * frameBytes), from * frameBytes);
    }
  });
  return outputs;
}
