// Moves four frames at a time between a signal, the FFT's tiles and a model's tensor. Distances are in bytes.
import { addProduct, FLOAT, lowerHalves, upperHalves, VECTOR, zipHigh, zipLow } from '../vectors';

let size = 0;
let bins = 0;
/** A whole spectrum, tile after tile. Each has every kept bin's real and imaginary part. */
let whole: usize = 0;

export function setShape(fftSize: i32, keptBins: i32, spectrum: usize): void {
  size = fftSize;
  bins = keptBins;
  whole = spectrum;
}

function placeOf(frame: i32, bin: i32): usize {
  return whole + ((frame / 4) * bins + bin) * 2 * VECTOR;
}

export function cutFrames(signal: usize, hop: i32, window: usize, tile: usize, scale: f32): void {
  for (let at = 0; at < size * FLOAT; at += VECTOR, tile += 4 * VECTOR) {
    const weights = f32x4.mul(v128.load(window + at), f32x4.splat(scale));
    const first = f32x4.mul(v128.load(signal + at), weights);
    const second = f32x4.mul(v128.load(signal + hop + at), weights);
    const third = f32x4.mul(v128.load(signal + 2 * hop + at), weights);
    const fourth = f32x4.mul(v128.load(signal + 3 * hop + at), weights);
    v128.store(tile, lowerHalves(zipLow(first, second), zipLow(third, fourth)));
    v128.store(tile, upperHalves(zipLow(first, second), zipLow(third, fourth)), 16);
    v128.store(tile, lowerHalves(zipHigh(first, second), zipHigh(third, fourth)), 32);
    v128.store(tile, upperHalves(zipHigh(first, second), zipHigh(third, fourth)), 48);
  }
}

function addWeighted(target: usize, samples: v128, weights: v128): void {
  v128.store(target, addProduct(v128.load(target), samples, weights));
}

export function addFrames(signal: usize, hop: i32, window: usize, tile: usize): void {
  for (let at = 0; at < size * FLOAT; at += VECTOR, tile += 4 * VECTOR) {
    const weights = v128.load(window + at);
    const earlyLow = zipLow(v128.load(tile), v128.load(tile, 16));
    const earlyHigh = zipHigh(v128.load(tile), v128.load(tile, 16));
    const lateLow = zipLow(v128.load(tile, 32), v128.load(tile, 48));
    const lateHigh = zipHigh(v128.load(tile, 32), v128.load(tile, 48));
    addWeighted(signal + at, lowerHalves(earlyLow, lateLow), weights);
    addWeighted(signal + hop + at, upperHalves(earlyLow, lateLow), weights);
    addWeighted(signal + 2 * hop + at, lowerHalves(earlyHigh, lateHigh), weights);
    addWeighted(signal + 3 * hop + at, upperHalves(earlyHigh, lateHigh), weights);
  }
}

/** signal *= gains * gain */
export function applyGains(signal: usize, gains: usize, count: i32, gain: f32): void {
  for (let at = 0; at < count * FLOAT; at += VECTOR) {
    v128.store(signal + at, f32x4.mul(f32x4.mul(v128.load(signal + at), v128.load(gains + at)), f32x4.splat(gain)));
  }
}

/** Keeps an FFT's result as the four frames from `frame` on. */
export function keepTile(tile: usize, frame: i32): void {
  const target = placeOf(frame, 0);
  memory.copy(target, tile, min(2 * bins, size) * VECTOR);
  // In the place of DC's imaginary part, an FFT has the Nyquist value.
  v128.store(target, f32x4.splat(0), VECTOR);
  if (2 * bins <= size) return;
  v128.store(target + size * VECTOR, v128.load(tile, VECTOR));
  v128.store(target + size * VECTOR, f32x4.splat(0), VECTOR);
}

/** The reverse of `keepTile`. */
export function fetchTile(tile: usize, frame: i32): void {
  const source = placeOf(frame, 0);
  const bytes = min(2 * bins, size) * VECTOR;
  memory.copy(tile, source, bytes);
  memory.fill(tile + bytes, 0, size * VECTOR - bytes);
  v128.store(tile, 2 * bins > size ? v128.load(source + size * VECTOR) : f32x4.splat(0), VECTOR);
}

let frameStride = 0;
let binStride = 0;

export function setLayout(frameBytes: i32, binBytes: i32): void {
  frameStride = frameBytes;
  binStride = binBytes;
}

/** One value of each frame, and zeros in the lanes that are left. */
function loadCells(cell: usize, stride: i32, frames: i32): v128 {
  if (stride == FLOAT && frames >= 4) return v128.load(cell);
  let cells = v128.load32_zero(cell);
  if (frames > 1) cells = v128.load32_lane(cell + stride, cells, 1);
  if (frames > 2) cells = v128.load32_lane(cell + 2 * stride, cells, 2);
  return frames > 3 ? v128.load32_lane(cell + 3 * stride, cells, 3) : cells;
}

function storeCells(cell: usize, stride: i32, frames: i32, cells: v128): void {
  if (stride == FLOAT && frames >= 4) {
    v128.store(cell, cells);
    return;
  }
  v128.store32_lane(cell, cells, 0);
  if (frames > 1) v128.store32_lane(cell + stride, cells, 1);
  if (frames > 2) v128.store32_lane(cell + 2 * stride, cells, 2);
  if (frames > 3) v128.store32_lane(cell + 3 * stride, cells, 3);
}

/** Takes a patch of a tensor into the whole spectrum, given its first real and imaginary cells. */
export function readPatch(real: usize, imaginary: usize, frame: i32, frames: i32, bin: i32, binCount: i32): void {
  const across = frameStride;
  const up = binStride;
  for (let done = 0; done < frames; done += 4) {
    const start = placeOf(frame + done, bin);
    for (let at = start, cell = done * across; at < start + binCount * 2 * VECTOR; at += 2 * VECTOR, cell += up) {
      v128.store(at, inline.always(loadCells(real + cell, across, frames - done)));
      v128.store(at, inline.always(loadCells(imaginary + cell, across, frames - done)), VECTOR);
    }
  }
}

/** The reverse of `readPatch`. */
export function writePatch(real: usize, imaginary: usize, frame: i32, frames: i32, bin: i32, binCount: i32): void {
  const across = frameStride;
  const up = binStride;
  for (let done = 0; done < frames; done += 4) {
    const start = placeOf(frame + done, bin);
    for (let at = start, cell = done * across; at < start + binCount * 2 * VECTOR; at += 2 * VECTOR, cell += up) {
      inline.always(storeCells(real + cell, across, frames - done, v128.load(at)));
      inline.always(storeCells(imaginary + cell, across, frames - done, v128.load(at, VECTOR)));
    }
  }
}
