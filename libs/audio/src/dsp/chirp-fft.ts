/** An in-place, unscaled FFT of real and imaginary pairs. */
export interface ComplexFft {
  data: Float32Array;
  forward(): void;
  inverse(): void;
}

/** The size of the complex FFT that `ChirpFft` needs. */
export function convolutionSize(size: number): number {
  return Math.max(32, 2 ** Math.ceil(Math.log2(2 * size)));
}

/**
 * A real FFT of any even size by Bluestein's method, which writes the transform as a convolution with a chirp. It has
 * `RealFft`'s layout and scale, and takes about ten times as long.
 */
export class ChirpFft {
  readonly data: Float32Array;
  readonly #fft: ComplexFft;
  /** exp(-i pi n^2 / size) */
  readonly #chirp: Float64Array;
  readonly #filter: Float32Array;

  constructor(size: number, fft: ComplexFft) {
    this.data = new Float32Array(size);
    this.#fft = fft;
    this.#chirp = new Float64Array(2 * size);
    const work = fft.data.fill(0);
    const points = work.length / 2;
    for (let index = 0; index < size; index++) {
      const angle = (Math.PI * ((index * index) % (2 * size))) / size;
      this.#chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * index);
      for (const at of [index, (points - index) % points]) work.set([Math.cos(angle), Math.sin(angle)], 2 * at);
    }
    fft.forward();
    this.#filter = work.map((value) => value / points);
  }

  forward(): void {
    const { data } = this;
    const work = this.#fft.data.fill(0);
    for (let index = 0; index < data.length; index++) work[2 * index] = data[index]!;
    this.#transform();
    data.set(work.subarray(0, data.length));
    data[1] = work[data.length]!;
  }

  /** The forward transform of a spectrum's conjugate is the conjugate of its inverse, which here is real. */
  inverse(): void {
    const { data } = this;
    const size = data.length;
    const work = this.#fft.data.fill(0);
    work[0] = data[0]!;
    work[size] = data[1]!;
    for (let bin = 1; bin < size / 2; bin++) {
      work[2 * bin] = work[2 * (size - bin)] = data[2 * bin]!;
      work[2 * bin + 1] = -data[2 * bin + 1]!;
      work[2 * (size - bin) + 1] = data[2 * bin + 1]!;
    }
    this.#transform();
    for (let index = 0; index < size; index++) data[index] = work[2 * index]!;
  }

  #transform(): void {
    multiplyPairs(this.#fft.data, this.#chirp);
    this.#fft.forward();
    multiplyPairs(this.#fft.data, this.#filter);
    this.#fft.inverse();
    multiplyPairs(this.#fft.data, this.#chirp);
  }
}

/** Multiplies as complex numbers, in place, as far as `factors` reaches. */
export function multiplyPairs(target: Float32Array, factors: Float32Array | Float64Array): void {
  for (let at = 0; at < factors.length; at += 2) {
    const real = target[at]!;
    const imaginary = target[at + 1]!;
    target[at] = real * factors[at]! - imaginary * factors[at + 1]!;
    target[at + 1] = real * factors[at + 1]! + imaginary * factors[at]!;
  }
}
