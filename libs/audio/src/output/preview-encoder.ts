import { type AudioBlock, frameCount, silentBlock } from '../dsp/audio-block.ts';
import { type Kernels, loadKernels } from '../dsp/kernels.ts';

const MP3_RATE = 48_000;
const FRAME = { bytes: 384, samples: 1_152 };
/** What follows the audio, to cover the delay. */
const TAIL_SAMPLES = FRAME.samples;

/**
 * Encodes previews: bare frames of 384 bytes and 1,152 samples that borrow no bits from each other, so that a byte offset
 * is a time. They decode 1,105 samples late.
 */
export class PreviewEncoder {
  readonly #kernels: Kernels<'mp3'> = loadKernels('mp3');
  readonly #sampleRate: number;
  readonly #floats: Float32Array;
  readonly #output: Uint8Array;
  readonly #encoded: Uint8Array[] = [];
  #frames = 0;
  #bytes = 0;

  constructor(sampleRate: number, channels: number) {
    this.#sampleRate = sampleRate;
    // The memory does not grow after this.
    this.#kernels.open(sampleRate, channels);
    this.#floats = new Float32Array(this.#kernels.memory.buffer);
    this.#output = new Uint8Array(this.#kernels.memory.buffer, this.#kernels.outlet());
  }

  /** Returns the block's peak, which falls out of reading it. */
  push(block: AudioBlock): number {
    const kernels = this.#kernels;
    const pieceFrames = kernels.maxInputFrames();
    let peak = 0;
    for (let from = 0; from < frameCount(block); from += pieceFrames) {
      const to = Math.min(from + pieceFrames, frameCount(block));
      for (const [side, samples] of [block[0]!, block.at(-1)!].entries()) {
        this.#floats.set(samples.subarray(from, to), kernels.inlet(side) / Float32Array.BYTES_PER_ELEMENT);
      }
      peak = Math.max(peak, kernels.accept(to - from));
      const bytes = kernels.encode();
      this.#encoded.push(this.#output.slice(0, bytes));
      this.#bytes += bytes;
    }
    this.#frames += frameCount(block);
    return peak;
  }

  /** The frames that were finished since the last call. */
  take(): Buffer {
    return Buffer.concat(this.#encoded.splice(0));
  }

  /** The remaining frames. The whole size depends only on the audio's length. */
  finish(): Buffer {
    const samples = (this.#frames * MP3_RATE) / this.#sampleRate + TAIL_SAMPLES;
    const size = Math.ceil(samples / FRAME.samples) * FRAME.bytes;
    const silence = silentBlock(1, FRAME.samples);
    while (this.#bytes < size) this.push(silence);
    const rest = this.take();
    return rest.subarray(0, rest.length - (this.#bytes - size));
  }
}
