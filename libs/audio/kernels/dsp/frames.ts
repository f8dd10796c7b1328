// Moves four frames at a time between a signal, the FFT's tiles and a model's tensor. Distances are in bytes.
import { addProduct, FLOAT, lowerHalves, upperHalves, VECTOR, zipHigh, zipLow } from '../vectors';

/** Frames go to and from a tensor in groups of this many tiles. Where they are adjacent, that is a cache line of each bin. */
const GROUP_TILES = 4;

let size = 0;
let tileStride = 0;
let bins = 0;
let frameStride = 0;
let binStride = 0;
let imaginaryStride = 0;

export function setShape(fftSize: i32, keptBins: i32, tileBytes: i32): void {
  size = fftSize;
  bins = keptBins;
  tileStride = tileBytes;
}

export function setLayout(frameBytes: i32, binBytes: i32, imaginaryBytes: i32): void {
  frameStride = frameBytes;
  binStride = binBytes;
  imaginaryStride = imaginaryBytes;
}

export function cutFrames(signal: usize, hop: i32, window: usize, tile: usize): void {
  for (let at = 0; at < size * FLOAT; at += VECTOR, tile += 4 * VECTOR) {
    const weights = v128.load(window + at);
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

/** One value of each frame into the tiles' lanes, and zeros into the lanes that are left. */
function loadCells(tiles: usize, cell: usize, frames: i32): void {
  if (frameStride == FLOAT && frames == 4 * GROUP_TILES) {
    v128.store(tiles, v128.load(cell));
    v128.store(tiles + tileStride, v128.load(cell, 16));
    v128.store(tiles + 2 * tileStride, v128.load(cell, 32));
    v128.store(tiles + 3 * tileStride, v128.load(cell, 48));
    return;
  }
  const stride = frameStride;
  for (; frames > 0; frames -= 4, cell += 4 * stride, tiles += tileStride) {
    let cells = v128.load32_zero(cell);
    if (frames > 1) cells = v128.load32_lane(cell + stride, cells, 1);
    if (frames > 2) cells = v128.load32_lane(cell + 2 * stride, cells, 2);
    if (frames > 3) cells = v128.load32_lane(cell + 3 * stride, cells, 3);
    v128.store(tiles, cells);
  }
}

function storeCells(tiles: usize, cell: usize, frames: i32, scale: f32): void {
  const stride = frameStride;
  for (; frames > 0; frames -= 4, cell += 4 * stride, tiles += tileStride) {
    const cells = f32x4.mul(v128.load(tiles), f32x4.splat(scale));
    if (stride == FLOAT && frames >= 4) {
      v128.store(cell, cells);
      continue;
    }
    v128.store32_lane(cell, cells, 0);
    if (frames > 1) v128.store32_lane(cell + stride, cells, 1);
    if (frames > 2) v128.store32_lane(cell + 2 * stride, cells, 2);
    if (frames > 3) v128.store32_lane(cell + 3 * stride, cells, 3);
  }
}

export function storeBins(tiles: usize, tensor: usize, frames: i32, scale: f32): void {
  const end = tiles + min(bins, size / 2) * 2 * VECTOR;
  for (let at = tiles, cell = tensor; at < end; at += 2 * VECTOR, cell += binStride) {
    inline.always(storeCells(at, cell, frames, scale));
    inline.always(storeCells(at + VECTOR, cell + imaginaryStride, frames, scale));
  }
  // What a tile has in the place of DC's imaginary part is the Nyquist value.
  storeCells(tiles, tensor + imaginaryStride, frames, 0);
  if (bins <= size / 2) return;
  storeCells(tiles + VECTOR, tensor + (size / 2) * binStride, frames, scale);
  storeCells(tiles, tensor + (size / 2) * binStride + imaginaryStride, frames, 0);
}

export function loadBins(tiles: usize, tensor: usize, frames: i32): void {
  const keptBytes = min(bins, size / 2) * 2 * VECTOR;
  for (let at = tiles, cell = tensor; at < tiles + keptBytes; at += 2 * VECTOR, cell += binStride) {
    inline.always(loadCells(at, cell, frames));
    inline.always(loadCells(at + VECTOR, cell + imaginaryStride, frames));
  }
  for (let tile = tiles; tile < tiles + GROUP_TILES * tileStride; tile += tileStride) {
    memory.fill(tile + keptBytes, 0, size * VECTOR - keptBytes);
    v128.store(tile, f32x4.splat(0), VECTOR);
  }
  if (bins > size / 2) loadCells(tiles + VECTOR, tensor + (size / 2) * binStride, frames);
}
