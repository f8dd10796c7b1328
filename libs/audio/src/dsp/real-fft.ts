import createModule, { type PffftModule } from '@echogarden/pffft-wasm/simd';
import { ChirpFft, type ComplexFft, convolutionSize } from './chirp-fft.ts';

const REAL_TRANSFORM = 0;
const COMPLEX_TRANSFORM = 1;
const FORWARD = 0;
const BACKWARD = 1;

/** A multiple of 32 with no prime factor above 5, such as 4096, 6144 or 7680. */
function isDirectSize(size: number): boolean {
  if (size % 32 !== 0) return false;
  let rest = size;
  for (const factor of [2, 3, 5]) while (rest % factor === 0) rest /= factor;
  return rest === 1;
}

/** One of PFFFT's in-place transforms, on its SIMD build. */
class Pffft implements ComplexFft {
  readonly data: Float32Array;
  readonly #module: PffftModule;
  readonly #setup: number;
  readonly #work: number;

  constructor(module: PffftModule, size: number, kind: number) {
    const length = kind === COMPLEX_TRANSFORM ? 2 * size : size;
    const bytes = length * Float32Array.BYTES_PER_ELEMENT;
    this.#module = module;
    this.#setup = module._pffft_new_setup(size, kind);
    this.#work = module._pffft_aligned_malloc(bytes);
    const address = module._pffft_aligned_malloc(bytes);
    this.data = new Float32Array(module.HEAPF32.buffer, address, length);
  }

  forward(): void {
    this.#transform(FORWARD);
  }

  inverse(): void {
    this.#transform(BACKWARD);
  }

  #transform(direction: number): void {
    const { byteOffset } = this.data;
    this.#module._pffft_transform_ordered(this.#setup, byteOffset, byteOffset, this.#work, direction);
  }
}

/**
 * An in-place, unscaled FFT of real samples. As a spectrum, `data` holds the DC value, the Nyquist value, then the real
 * and imaginary part of each bin between them.
 */
export interface RealFft {
  readonly data: Float32Array;
  forward(): void;
  /** Gives the samples multiplied by the size. */
  inverse(): void;
}

export const RealFft = {
  /** Of any even size. */
  async create(size: number): Promise<RealFft> {
    if (size < 2 || size % 2 !== 0) throw new RangeError(`There is no FFT of size ${size}.`);
    // A heap of its own never grows again, so `data` stays valid, and it is collected with the transform.
    const module = await createModule();
    if (isDirectSize(size)) return new Pffft(module, size, REAL_TRANSFORM);
    return new ChirpFft(size, new Pffft(module, convolutionSize(size), COMPLEX_TRANSFORM));
  },
};
