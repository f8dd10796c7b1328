// Four real FFTs at once, one in each lane, of a size that is a power of two. No step moves data between lanes.
// A tile is one vector for each sample. As a spectrum it holds DC, Nyquist, then each bin's real and imaginary part.
import { addProduct, FLOAT, VECTOR } from '../vectors';

/** A complex number in each lane. The samples are transformed as half as many of these. */
const POINT = 2 * VECTOR;
/** So many points fit the first-level cache, and go through all their passes together. */
const CACHED_POINTS = 512;

let points = 0;
/** The cosine and the negated sine of each multiple of one sample's angle. */
let twiddles: usize = 0;
/** For each point, the offset of its bit-reversed place. */
let places: usize = 0;

export function prepareFft(size: i32): void {
  points = size / 2;
  twiddles = heap.alloc(size * 2 * FLOAT);
  for (let index = 0; index < size; index++) {
    store<f32>(twiddles + index * 2 * FLOAT, <f32>Math.cos((2 * Math.PI * index) / size));
    store<f32>(twiddles + index * 2 * FLOAT, <f32>-Math.sin((2 * Math.PI * index) / size), FLOAT);
  }
  places = heap.alloc(points * 4);
  for (let point = 0; point < points; point++) {
    let place = 0;
    for (let bit = 1; bit < points; bit <<= 1) place = (place << 1) | (<i32>((point & bit) != 0));
    store<u32>(places + point * 4, place * POINT);
  }
}

function placeOf(point: i32): usize {
  return load<u32>(places + point * 4);
}

function realOfProduct(real: v128, imaginary: v128, cosine: v128, sine: v128): v128 {
  return f32x4.relaxed_nmadd(imaginary, sine, f32x4.mul(real, cosine));
}

function imaginaryOfProduct(real: v128, imaginary: v128, cosine: v128, sine: v128): v128 {
  return addProduct(f32x4.mul(real, sine), imaginary, cosine);
}

function joinPairs(from: usize, to: usize): void {
  for (let at = from; at < to; at += 2 * POINT) {
    const firstReal = v128.load(at);
    const firstImaginary = v128.load(at, VECTOR);
    const secondReal = v128.load(at, POINT);
    const secondImaginary = v128.load(at, POINT + VECTOR);
    v128.store(at, f32x4.add(firstReal, secondReal));
    v128.store(at, f32x4.add(firstImaginary, secondImaginary), VECTOR);
    v128.store(at, f32x4.sub(firstReal, secondReal), POINT);
    v128.store(at, f32x4.sub(firstImaginary, secondImaginary), POINT + VECTOR);
  }
}

/** Makes transforms of `size` points, each from four of a quarter the size: those of the points 0, 2, 1 and 3 modulo 4. */
function joinQuarters(from: usize, to: usize, size: i32): void {
  const quarter = (size / 4) * POINT;
  const angleStep = ((2 * points) / size) * 2 * FLOAT;
  const table = twiddles;
  for (let start = from; start < to; start += 4 * quarter) {
    for (let at = start, angle = 0; at < start + quarter; at += POINT, angle += angleStep) {
      let cosine = v128.load32_splat(table + angle);
      let sine = v128.load32_splat(table + angle, FLOAT);
      let real = v128.load(at + 2 * quarter);
      let imaginary = v128.load(at + 2 * quarter, VECTOR);
      const oneReal = realOfProduct(real, imaginary, cosine, sine);
      const oneImaginary = imaginaryOfProduct(real, imaginary, cosine, sine);

      cosine = v128.load32_splat(table + 3 * angle);
      sine = v128.load32_splat(table + 3 * angle, FLOAT);
      real = v128.load(at + 3 * quarter);
      imaginary = v128.load(at + 3 * quarter, VECTOR);
      const threeReal = realOfProduct(real, imaginary, cosine, sine);
      const threeImaginary = imaginaryOfProduct(real, imaginary, cosine, sine);
      const oddSumReal = f32x4.add(oneReal, threeReal);
      const oddSumImaginary = f32x4.add(oneImaginary, threeImaginary);
      const oddGapReal = f32x4.sub(oneReal, threeReal);
      const oddGapImaginary = f32x4.sub(oneImaginary, threeImaginary);

      cosine = v128.load32_splat(table + 2 * angle);
      sine = v128.load32_splat(table + 2 * angle, FLOAT);
      real = v128.load(at + quarter);
      imaginary = v128.load(at + quarter, VECTOR);
      const twoReal = realOfProduct(real, imaginary, cosine, sine);
      const twoImaginary = imaginaryOfProduct(real, imaginary, cosine, sine);

      real = v128.load(at);
      imaginary = v128.load(at, VECTOR);
      const evenSumReal = f32x4.add(real, twoReal);
      const evenSumImaginary = f32x4.add(imaginary, twoImaginary);
      const evenGapReal = f32x4.sub(real, twoReal);
      const evenGapImaginary = f32x4.sub(imaginary, twoImaginary);
      v128.store(at, f32x4.add(evenSumReal, oddSumReal));
      v128.store(at, f32x4.add(evenSumImaginary, oddSumImaginary), VECTOR);
      v128.store(at + quarter, f32x4.add(evenGapReal, oddGapImaginary));
      v128.store(at + quarter, f32x4.sub(evenGapImaginary, oddGapReal), VECTOR);
      v128.store(at + 2 * quarter, f32x4.sub(evenSumReal, oddSumReal));
      v128.store(at + 2 * quarter, f32x4.sub(evenSumImaginary, oddSumImaginary), VECTOR);
      v128.store(at + 3 * quarter, f32x4.sub(evenGapReal, oddGapImaginary));
      v128.store(at + 3 * quarter, f32x4.add(evenGapImaginary, oddGapReal), VECTOR);
    }
  }
}

/** The complex FFT, in place, of points in bit-reversed order. */
function transform(from: usize, count: i32): void {
  const to = from + count * POINT;
  if (count > CACHED_POINTS) {
    for (let start = from; start < to; start += (count / 4) * POINT) transform(start, count / 4);
    joinQuarters(from, to, count);
    return;
  }
  const isOddPower = ctz(count) % 2 == 1;
  if (isOddPower) joinPairs(from, to);
  for (let size = isOddPower ? 8 : 4; size <= count; size *= 4) joinQuarters(from, to, size);
}

/**
 * Between the spectrum of the samples and that of the points, for one bin and its mirror image. The two directions
 * differ only in the sign of the turn and in scale.
 */
function exchange(bin: i32, source: usize, lowTarget: usize, highTarget: usize, sign: f32, scale: f32): void {
  const scales = f32x4.splat(scale);
  const lowReal = f32x4.mul(v128.load(source + bin * POINT), scales);
  const lowImaginary = f32x4.mul(v128.load(source + bin * POINT, VECTOR), scales);
  const highReal = f32x4.mul(v128.load(source + (points - bin) * POINT), scales);
  const highImaginary = f32x4.mul(v128.load(source + (points - bin) * POINT, VECTOR), scales);
  const evenReal = f32x4.add(lowReal, highReal);
  const evenImaginary = f32x4.sub(lowImaginary, highImaginary);
  const oddReal = f32x4.add(lowImaginary, highImaginary);
  const oddImaginary = f32x4.sub(highReal, lowReal);
  const cosine = f32x4.mul(v128.load32_splat(twiddles + bin * 2 * FLOAT), f32x4.splat(sign));
  const sine = v128.load32_splat(twiddles + bin * 2 * FLOAT, FLOAT);
  const turnedReal = realOfProduct(oddReal, oddImaginary, cosine, sine);
  const turnedImaginary = imaginaryOfProduct(oddReal, oddImaginary, cosine, sine);
  v128.store(lowTarget, f32x4.add(evenReal, turnedReal));
  v128.store(lowTarget, f32x4.add(evenImaginary, turnedImaginary), VECTOR);
  v128.store(highTarget, f32x4.sub(evenReal, turnedReal));
  v128.store(highTarget, f32x4.sub(turnedImaginary, evenImaginary), VECTOR);
}

/** DC and Nyquist are the sum and the difference of the first point's parts, and the other way round. */
function exchangeEnds(source: usize, target: usize): void {
  const first = v128.load(source);
  const second = v128.load(source, VECTOR);
  v128.store(target, f32x4.add(first, second));
  v128.store(target, f32x4.sub(first, second), VECTOR);
}

export function forwardFft(samples: usize, spectrum: usize): void {
  for (let point = 0; point < points; point++) {
    v128.store(spectrum + placeOf(point), v128.load(samples + point * POINT));
    v128.store(spectrum + placeOf(point), v128.load(samples + point * POINT, VECTOR), VECTOR);
  }
  transform(spectrum, points);
  exchangeEnds(spectrum, spectrum);
  for (let bin = 1; 2 * bin <= points; bin++) {
    inline.always(exchange(bin, spectrum, spectrum + bin * POINT, spectrum + (points - bin) * POINT, 1, 0.5));
  }
}

/** Gives the samples multiplied by the size. It is the forward transform of the bins in reverse order. */
export function inverseFft(spectrum: usize, samples: usize): void {
  exchangeEnds(spectrum, samples);
  for (let bin = 1; 2 * bin <= points; bin++) {
    inline.always(exchange(bin, spectrum, samples + placeOf(points - bin), samples + placeOf(bin), -1, 1));
  }
  transform(samples, points);
}
