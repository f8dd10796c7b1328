import { type Kernels, loadKernels } from './kernels.ts';
import { RealFft } from './real-fft.ts';
import { addScaled } from './sample-loops.ts';

const FLOAT_BYTES = Float32Array.BYTES_PER_ELEMENT;
/** Frames go through the kernels this many at a time, one in each lane of a vector. */
const LANES = 4;
/** A tensor is copied in patches of about this many cells, which stay in cache while they are rearranged. */
const PATCH_CELLS = 16_384;

export interface StftShape {
  /** Its length is the FFT size. */
  window: Float32Array;
  hop: number;
  signalLength: number;
  /** How far the first frame starts before the signal. Outside the signal, frames see its mirror image. */
  padding: number;
  frames: number;
  /** The lowest bins are kept, up to size / 2 + 1. The inverse takes the others as zero. */
  bins: number;
  /** Multiplies the spectrum; the inverse undoes it. */
  scale: number;
  /** Frames at each end that the model never sees. The inverse counts them as zeros. */
  droppedFrames: number;
}

/** Where one channel's spectrum lies in a tensor: a real part is at `offset + frame * frameStride + bin * binStride`. */
export interface SpectrumView {
  data: Float32Array;
  offset: number;
  frameStride: number;
  binStride: number;
  /** From a real part to its imaginary part. */
  imaginaryStride: number;
}

export function periodicHann(size: number): Float32Array {
  return Float32Array.from({ length: size }, (_, index) => 0.5 - 0.5 * Math.cos((2 * Math.PI * index) / size));
}

/** Addresses in the kernels' memory. A tile holds four frames. */
type Workspace = Record<'window' | 'padded' | 'inverseGain' | 'samplesTile' | 'spectrumTile', number>;

function inverseGainOf({ window, hop, frames, padding, signalLength, scale, droppedFrames }: StftShape): Float32Array {
  const gains = new Float32Array(signalLength);
  for (let frame = -droppedFrames; frame < frames + droppedFrames; frame++) {
    const start = frame * hop - padding;
    const end = Math.min(window.length, signalLength - start);
    for (let index = Math.max(0, -start); index < end; index++)
      gains[start + index]! += window[index]! * window[index]!;
  }
  for (let index = 0; index < signalLength; index++) {
    gains[index] = gains[index]! > 1e-10 ? 1 / (gains[index]! * scale * window.length) : 0;
  }
  return gains;
}

/** A short-time Fourier transform of fixed-length signals, to and from a model's tensors in any layout. */
export class Stft {
  readonly frames: number;
  readonly bins: number;
  readonly #shape: StftShape;
  readonly #kernels: Kernels<'dsp'> = loadKernels('dsp');
  /** For a size that the kernels lack. */
  readonly #otherFft: RealFft | undefined;
  readonly #paddedLength: number;
  readonly #at: Workspace;
  #patchRoom = { address: 0, length: 0 };

  static async create(shape: StftShape): Promise<Stft> {
    const size = shape.window.length;
    return new Stft(shape, size > 2 && Number.isInteger(Math.log2(size)) ? undefined : await RealFft.create(size));
  }

  private constructor(shape: StftShape, otherFft: RealFft | undefined) {
    const { window, hop, frames, padding, signalLength } = shape;
    this.frames = frames;
    this.bins = shape.bins;
    this.#shape = shape;
    this.#otherFft = otherFft;
    this.#paddedLength = Math.max((frames - 1) * hop + window.length, padding + signalLength);
    if (!otherFft) this.#kernels.prepareFft(window.length);
    this.#kernels.setShape(window.length, shape.bins, this.#allocate(2 * shape.bins * (frames + LANES)));
    this.#at = {
      window: this.#allocate(window.length),
      // The last tile may have lanes past the last frame.
      padded: this.#allocate(this.#paddedLength + LANES * hop),
      inverseGain: this.#allocate(signalLength),
      samplesTile: this.#allocate(LANES * (window.length + LANES)),
      spectrumTile: this.#allocate(LANES * window.length),
    };
    this.#floats(this.#at.window, window.length).set(window);
    this.#floats(this.#at.inverseGain, signalLength).set(inverseGainOf(shape));
  }

  forward(signal: Float32Array, spectrum: SpectrumView): void {
    const { hop, frames, padding, scale } = this.#shape;
    const [kernels, at, hopBytes] = [this.#kernels, this.#at, hop * FLOAT_BYTES];
    const padded = this.#floats(at.padded, this.#paddedLength);
    const last = signal.length - 1;
    padded.set(signal, padding);
    for (let index = 1; index <= padding; index++) padded[padding - index] = signal[index]!;
    for (let index = 1; padding + last + index < padded.length; index++) {
      padded[padding + last + index] = signal[last - index]!;
    }

    for (let frame = 0; frame < frames; frame += LANES) {
      kernels.cutFrames(at.padded + frame * hopBytes, hopBytes, at.window, at.samplesTile, scale);
      this.#transform('forward', at.samplesTile, at.spectrumTile);
      kernels.keepTile(at.spectrumTile, frame);
    }
    this.#exchange('writePatch', spectrum);
  }

  /** The signal that `spectrum` describes, times `gain`. */
  inverse(spectrum: SpectrumView, gain = 1): Float32Array<ArrayBuffer> {
    return this.#synthesize(spectrum, gain).slice();
  }

  /** Adds the signal that `spectrum` describes to `target`. */
  addInverse(spectrum: SpectrumView, target: Float32Array): void {
    addScaled(target, this.#synthesize(spectrum, 1), 1);
  }

  /** The result lasts until the next transform. */
  #synthesize(spectrum: SpectrumView, gain: number): Float32Array {
    const { hop, frames, padding, signalLength } = this.#shape;
    const [kernels, at, hopBytes] = [this.#kernels, this.#at, hop * FLOAT_BYTES];
    this.#exchange('readPatch', spectrum);
    this.#floats(at.padded, this.#paddedLength + LANES * hop + LANES).fill(0);

    for (let frame = 0; frame < frames; frame += LANES) {
      kernels.fetchTile(at.spectrumTile, frame);
      this.#transform('inverse', at.spectrumTile, at.samplesTile);
      kernels.addFrames(at.padded + frame * hopBytes, hopBytes, at.window, at.samplesTile);
    }
    const signal = at.padded + padding * FLOAT_BYTES;
    kernels.applyGains(signal, at.inverseGain, signalLength, gain);
    return this.#floats(signal, signalLength);
  }

  #transform(direction: 'forward' | 'inverse', fromTile: number, toTile: number): void {
    const fft = this.#otherFft;
    if (!fft) {
      this.#kernels[`${direction}Fft`](fromTile, toTile);
      return;
    }
    const { data } = fft;
    const [from, to] = [this.#floats(fromTile, LANES * data.length), this.#floats(toTile, LANES * data.length)];
    for (let lane = 0; lane < LANES; lane++) {
      for (let index = 0; index < data.length; index++) data[index] = from[LANES * index + lane]!;
      fft[direction]();
      for (let index = 0; index < data.length; index++) to[LANES * index + lane] = data[index]!;
    }
  }

  /** Moves the whole spectrum between the kernels and a tensor, cut across the tensor's slower axis. */
  #exchange(
    move: 'readPatch' | 'writePatch',
    { data, offset, frameStride, binStride, imaginaryStride }: SpectrumView,
  ): void {
    const isByBin = binStride > frameStride;
    const step = LANES * Math.ceil(PATCH_CELLS / LANES / Math.max(binStride, frameStride));
    this.#kernels.setLayout(frameStride * FLOAT_BYTES, binStride * FLOAT_BYTES);
    for (let first = 0; first < (isByBin ? this.bins : this.frames); first += step) {
      const [frame, frames] = isByBin ? [0, this.frames] : [first, Math.min(step, this.frames - first)];
      const [bin, bins] = isByBin ? [first, Math.min(step, this.bins - first)] : [0, this.bins];
      const start = offset + frame * frameStride + bin * binStride;
      const span = (frames - 1) * frameStride + (bins - 1) * binStride + 1;
      // Imaginary parts that lie far off are brought next to the real ones.
      const gap = Math.min(imaginaryStride, span);
      const patch = this.#patchOf(gap + span);
      const stretches = [
        { cells: data.subarray(start, start + gap), copy: patch.subarray(0, gap) },
        { cells: data.subarray(start + imaginaryStride, start + imaginaryStride + span), copy: patch.subarray(gap) },
      ];
      // What lies between this channel's cells must go back unchanged.
      if (move === 'readPatch' || patch.length > 2 * frames * bins)
        for (const { cells, copy } of stretches) copy.set(cells);
      this.#kernels[move](patch.byteOffset, patch.byteOffset + gap * FLOAT_BYTES, frame, frames, bin, bins);
      if (move === 'writePatch') for (const { cells, copy } of stretches) cells.set(copy);
    }
  }

  #patchOf(length: number): Float32Array {
    if (length > this.#patchRoom.length) this.#patchRoom = { address: this.#allocate(length), length };
    return this.#floats(this.#patchRoom.address, length);
  }

  /** With room for a last vector that runs over. It ends every view made before. */
  #allocate(length: number): number {
    return this.#kernels.allocate((length + LANES) * FLOAT_BYTES);
  }

  #floats(address: number, length: number): Float32Array {
    return new Float32Array(this.#kernels.memory.buffer, address, length);
  }
}
