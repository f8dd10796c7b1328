import { addProduct, FLOAT, maxOfLanes, VECTOR, zipHigh, zipLow } from '../vectors';

export const RATE = 48_000;
export const MAX_INPUT_FRAMES = 4096;

/** Nothing above this is encoded, so the filter need only stop what would fold back to below it. */
const KEPT_HERTZ: f64 = 16_700;
/** For 70 dB, a Kaiser window has this shape, and this many taps for each time that its transition fits in the rate. */
const KAISER_BETA = 6.8;
const KAISER_TAPS = 3.9;
const TAPS_AT_ONCE = 4;
/** An unusual rate would need more. It gets one that is at most 1/512 of a sample off. */
const MAX_PHASES = 512;
const MAX_SAMPLE: f32 = 4;
/** Added and taken away again, it rounds to zero what is small enough to become a slow, subnormal number. */
const ROUNDER: f32 = 1.0 / 1024;

function bessel(value: f64): f64 {
  let sum = 1.0;
  for (let index = 1.0, term = 1.0; index < 25; index++) {
    term *= (value * value) / (4 * index * index);
    sum += term;
  }
  return sum;
}

function commonDivisor(first: i32, second: i32): i32 {
  return second == 0 ? first : commonDivisor(second, first % second);
}

/** Brings two channels to 48 kHz with no delay, four frames at a time. Each tap has a weight for each of the four. */
export class Resampler {
  private readonly taps: i32;
  private readonly phases: i32;
  private readonly filters: usize;
  private readonly channelBytes: i32;
  private readonly input: usize;
  private heldFrames: i32;
  /** The next outputs' first tap, and how far the first of them lies past a frame, in 48,000ths of one. */
  private frame: i32 = 0;
  private fraction: u32 = 0;

  constructor(private readonly inputRate: i32) {
    const isNarrow = inputRate < 2 * KEPT_HERTZ;
    const cutoff = isNarrow ? 0.5 : (0.5 * RATE) / inputRate;
    const transition = isNarrow ? 0.1 : (RATE - 2 * KEPT_HERTZ) / inputRate;
    const width = Math.round(KAISER_TAPS / transition / 2) * 2;
    const step = <f64>inputRate / RATE;
    const taps = TAPS_AT_ONCE * <i32>Math.ceil((width + 3 * step) / TAPS_AT_ONCE);
    const phases = min(RATE / commonDivisor(RATE, 4 * inputRate), MAX_PHASES);
    const filters = heap.alloc(phases * taps * VECTOR);
    const middle = bessel(KAISER_BETA);
    for (let index = 0; index < phases * taps * 4; index++) {
      const outputAt = <f64>(index / 4 / taps) / phases + step * (index % 4);
      const distance = <f64>((index / 4) % taps) + 1 - width / 2 - outputAt;
      const sinc = distance == 0 ? 2 * cutoff : Math.sin(2 * Math.PI * cutoff * distance) / (Math.PI * distance);
      const edge = (2 * distance) / width;
      const window = edge * edge < 1 ? bessel(KAISER_BETA * Math.sqrt(1 - edge * edge)) / middle : 0;
      store<f32>(filters + index * FLOAT, <f32>(sinc * window));
    }
    const channelBytes = (taps + MAX_INPUT_FRAMES) * FLOAT + VECTOR;
    this.taps = taps;
    this.phases = phases;
    this.filters = filters;
    this.channelBytes = channelBytes;
    this.input = heap.alloc(2 * channelBytes);
    this.heldFrames = <i32>width / 2 - 1;
  }

  /** Where a channel's next samples go. */
  inlet(channel: i32): usize {
    return this.input + channel * this.channelBytes + this.heldFrames * FLOAT;
  }

  /** Takes what was put in the inlets, and returns its peak. */
  accept(frames: i32): f32 {
    let peaks = f32x4.splat(0);
    for (let channel = 0; channel < 2; channel++) {
      const end = this.inlet(channel) + frames * FLOAT;
      v128.store(end, f32x4.splat(0));
      for (let at = this.inlet(channel); at < end; at += VECTOR) {
        const samples = v128.load(at);
        peaks = f32x4.pmax(peaks, f32x4.abs(samples));
        const bounded = f32x4.pmin(f32x4.pmax(samples, f32x4.splat(-MAX_SAMPLE)), f32x4.splat(MAX_SAMPLE));
        v128.store(at, f32x4.sub(f32x4.add(bounded, f32x4.splat(ROUNDER)), f32x4.splat(ROUNDER)));
      }
    }
    this.heldFrames += frames;
    return maxOfLanes(peaks);
  }

  /** Returns how many frames it wrote. If that is less than `wanted`, the inlets are ready for more. */
  read(left: usize, right: usize, wanted: i32): i32 {
    const filterBytes = this.taps * VECTOR;
    const lastFrame = this.heldFrames - this.taps;
    const wholeStep = (4 * this.inputRate) / RATE;
    const fractionStep: u32 = (4 * this.inputRate) % RATE;
    const channelBytes = this.channelBytes;
    const filters = this.filters;
    const input = this.input;
    const phases: u32 = this.phases;
    let frame = this.frame;
    let fraction = this.fraction;
    let written = 0;
    for (; written < wanted && frame <= lastFrame; written += 4) {
      const filter = filters + ((fraction * phases) / <u32>RATE) * filterBytes;
      let leftEven = f32x4.splat(0);
      let leftOdd = leftEven;
      let rightEven = leftEven;
      let rightOdd = leftEven;
      for (let tap = filter, at = input + frame * FLOAT; tap < filter + filterBytes; tap += 4 * VECTOR, at += VECTOR) {
        const other = at + channelBytes;
        leftEven = addProduct(leftEven, v128.load(tap), v128.load32_splat(at));
        rightEven = addProduct(rightEven, v128.load(tap), v128.load32_splat(other));
        leftOdd = addProduct(leftOdd, v128.load(tap, 16), v128.load32_splat(at, 4));
        rightOdd = addProduct(rightOdd, v128.load(tap, 16), v128.load32_splat(other, 4));
        leftEven = addProduct(leftEven, v128.load(tap, 32), v128.load32_splat(at, 8));
        rightEven = addProduct(rightEven, v128.load(tap, 32), v128.load32_splat(other, 8));
        leftOdd = addProduct(leftOdd, v128.load(tap, 48), v128.load32_splat(at, 12));
        rightOdd = addProduct(rightOdd, v128.load(tap, 48), v128.load32_splat(other, 12));
      }
      v128.store(left + written * FLOAT, f32x4.add(leftEven, leftOdd));
      v128.store(right + written * FLOAT, f32x4.add(rightEven, rightOdd));
      fraction += fractionStep;
      const carry = <i32>(fraction >= <u32>RATE);
      fraction -= carry * RATE;
      frame += wholeStep + carry;
    }
    this.frame = frame;
    this.fraction = fraction;
    if (written < wanted) this.dropUsedInput();
    return written;
  }

  private dropUsedInput(): void {
    this.heldFrames -= this.frame;
    for (let channel = 0; channel < 2; channel++) {
      const start = this.input + channel * this.channelBytes;
      memory.copy(start, start + this.frame * FLOAT, this.heldFrames * FLOAT);
    }
    this.frame = 0;
  }
}
