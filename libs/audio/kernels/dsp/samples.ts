// Loops over samples that were copied into slots. Each runs to the end of a vector, so the caller pads with zeros.
import { FLOAT, lowerHalves, maxOfLanes, upperHalf, VECTOR, zipHigh, zipLow } from '../vectors';

/** Long enough for the calls to cost little, and short enough to stay in cache. */
const SLOT_SAMPLES = 8192;
const SLOT_BYTES = SLOT_SAMPLES * FLOAT;

const first = memory.data(3 * SLOT_BYTES, 64);
const second = first + SLOT_BYTES;
const third = second + SLOT_BYTES;
/** A slot of doubles, for sums that are rounded only once. */
const wide = memory.data(2 * SLOT_BYTES, 64);

export function slotSamples(): i32 {
  return SLOT_SAMPLES;
}

/** The others follow it. */
export function firstSlot(): usize {
  return first;
}

function low(samples: v128): v128 {
  return f64x2.promote_low_f32x4(samples);
}

function high(samples: v128): v128 {
  return f64x2.promote_low_f32x4(upperHalf(samples));
}

export function peak(count: i32): f32 {
  let peaks = f32x4.splat(0);
  for (let at = 0; at < count * FLOAT; at += VECTOR) peaks = f32x4.pmax(peaks, f32x4.abs(v128.load(first + at)));
  return maxOfLanes(peaks);
}

export function sumOfSquares(count: i32): f64 {
  let lows = f64x2.splat(0);
  let highs = lows;
  for (let at = 0; at < count * FLOAT; at += VECTOR) {
    const lower = low(v128.load(first + at));
    const upper = high(v128.load(first + at));
    lows = f64x2.add(lows, f64x2.mul(lower, lower));
    highs = f64x2.add(highs, f64x2.mul(upper, upper));
  }
  const sums = f64x2.add(lows, highs);
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/** first = (first + offset) * gain */
export function shiftAndScale(count: i32, offset: f32, gain: f32): void {
  for (let at = 0; at < count * FLOAT; at += VECTOR) {
    v128.store(first + at, f32x4.mul(f32x4.add(v128.load(first + at), f32x4.splat(offset)), f32x4.splat(gain)));
  }
}

/** first += second * third */
export function addProduct(count: i32): void {
  for (let at = 0; at < count * FLOAT; at += VECTOR) {
    v128.store(first + at, f32x4.add(v128.load(first + at), f32x4.mul(v128.load(second + at), v128.load(third + at))));
  }
}

/** first += second */
export function add(count: i32): void {
  for (let at = 0; at < count * FLOAT; at += VECTOR) {
    v128.store(first + at, f32x4.add(v128.load(first + at), v128.load(second + at)));
  }
}

/** first *= second */
export function multiply(count: i32): void {
  for (let at = 0; at < count * FLOAT; at += VECTOR) {
    v128.store(first + at, f32x4.mul(v128.load(first + at), v128.load(second + at)));
  }
}

/** first /= second */
export function divide(count: i32): void {
  for (let at = 0; at < count * FLOAT; at += VECTOR) {
    v128.store(first + at, f32x4.div(v128.load(first + at), v128.load(second + at)));
  }
}

/** first = |first + i second| */
export function magnitude(count: i32): void {
  for (let at = 0; at < count * FLOAT; at += VECTOR) {
    const real = v128.load(first + at);
    const imaginary = v128.load(second + at);
    v128.store(first + at, f32x4.sqrt(f32x4.add(f32x4.mul(real, real), f32x4.mul(imaginary, imaginary))));
  }
}

export function clearWide(count: i32): void {
  memory.fill(wide, 0, 2 * FLOAT * ((count + 3) & ~3));
}

/** wide += first * gain */
export function addToWide(count: i32, gain: f64): void {
  const gains = f64x2.splat(gain);
  for (let at = 0; at < count * FLOAT; at += VECTOR) {
    const samples = v128.load(first + at);
    const sums = wide + 2 * at;
    v128.store(sums, f64x2.add(v128.load(sums), f64x2.mul(low(samples), gains)));
    v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.mul(high(samples), gains)), 16);
  }
}

/** first = wide */
export function roundWide(count: i32): void {
  for (let at = 0; at < count * FLOAT; at += VECTOR) {
    const lower = f32x4.demote_f64x2_zero(v128.load(wide + 2 * at));
    v128.store(first + at, lowerHalves(lower, f32x4.demote_f64x2_zero(v128.load(wide + 2 * at, 16))));
  }
}

/** Adding it to a whole number leaves that number, as an integer, in the low half of a double. */
const INTEGER_SHIFTER = <f64>((<i64>3) << 51);

function roundAndCarry(samples: v128, scale: v128, carried: usize): v128 {
  const exact = f64x2.add(f64x2.mul(samples, scale), v128.load(carried));
  const rounded = f64x2.floor(f64x2.add(exact, f64x2.splat(0.5)));
  v128.store(carried, f64x2.sub(exact, rounded));
  return f64x2.add(rounded, f64x2.splat(INTEGER_SHIFTER));
}

/** Turns the first slot, times `scale` and plus wide, into packed integers. What rounding leaves over stays in wide. */
export function quantize(count: i32, scale: f64, sampleBytes: i32): void {
  const scales = f64x2.splat(scale);
  for (let index = 0; index < count; index += 4) {
    const samples = v128.load(first + index * FLOAT);
    const lower = roundAndCarry(low(samples), scales, wide + 2 * index * FLOAT);
    const upper = roundAndCarry(high(samples), scales, wide + 2 * index * FLOAT + VECTOR);
    let packed = v128.shuffle<i32>(lower, upper, 0, 2, 4, 6);
    if (sampleBytes == 2) packed = i8x16.shuffle(packed, packed, 0, 1, 4, 5, 8, 9, 12, 13, 0, 0, 0, 0, 0, 0, 0, 0);
    if (sampleBytes == 3) packed = i8x16.shuffle(packed, packed, 0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
    v128.store(first + index * sampleBytes, packed);
  }
}

/** Interleaves the second slot and the third into the first. */
export function zip(frames: i32): void {
  for (let at = 0; at < frames * FLOAT; at += VECTOR) {
    v128.store(first + 2 * at, zipLow(v128.load(second + at), v128.load(third + at)));
    v128.store(first + 2 * at, zipHigh(v128.load(second + at), v128.load(third + at)), VECTOR);
  }
}

/** Puts the second slot into the first as one of its interleaved channels. */
export function spread(frames: i32, channel: i32, channels: i32): void {
  for (let frame = 0, at = channel * FLOAT; frame < frames; frame++, at += channels * FLOAT) {
    store<u32>(first + at, load<u32>(second + frame * FLOAT));
  }
}

/** The reverse of `spread`. */
export function gather(frames: i32, channel: i32, channels: i32): void {
  for (let frame = 0, at = channel * FLOAT; frame < frames; frame++, at += channels * FLOAT) {
    store<u32>(second + frame * FLOAT, load<u32>(first + at));
  }
}
