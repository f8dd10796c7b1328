import createModule, { type PffftModule } from '@echogarden/pffft-wasm/simd';

const REAL_TRANSFORM = 0;
const FORWARD = 0;
const BACKWARD = 1;

function isSupportedSize(size: number): boolean {
  if (!Number.isInteger(size) || size < 32 || size % 32 !== 0) return false;
  let rest = size;
  for (const factor of [2, 3, 5]) while (rest % factor === 0) rest /= factor;
  return rest === 1;
}

/**
 * An in-place, unscaled FFT of real samples, on PFFFT's SIMD build. As a spectrum, `data` holds the DC value, the
 * Nyquist value, then the real and imaginary part of each bin between them.
 */
export class RealFft {
  readonly data: Float32Array;
  readonly #module: PffftModule;
  readonly #setup: number;
  readonly #work: number;

  /** `size` is a multiple of 32 with no prime factor above 5, such as 4096, 6144 or 7680. */
  static async create(size: number): Promise<RealFft> {
    if (!isSupportedSize(size)) throw new RangeError(`There is no FFT of size ${size}.`);
    // A heap of its own never grows again, so `data` stays valid, and it is collected with this object.
    return new RealFft(await createModule(), size);
  }

  private constructor(module: PffftModule, size: number) {
    const bytes = size * Float32Array.BYTES_PER_ELEMENT;
    this.#module = module;
    this.#setup = module._pffft_new_setup(size, REAL_TRANSFORM);
    this.#work = module._pffft_aligned_malloc(bytes);
    const address = module._pffft_aligned_malloc(bytes);
    this.data = new Float32Array(module.HEAPF32.buffer, address, size);
  }

  forward(): void {
    this.#transform(FORWARD);
  }

  /** Gives the samples multiplied by the size. */
  inverse(): void {
    this.#transform(BACKWARD);
  }

  #transform(direction: number): void {
    this.#module._pffft_transform_ordered(
      this.#setup,
      this.data.byteOffset,
      this.data.byteOffset,
      this.#work,
      direction,
    );
  }
}
