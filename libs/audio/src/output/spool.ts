import { type FileHandle, open } from 'node:fs/promises';
import { type AudioBlock, type AudioStream, frameCount, silentBlock } from '../dsp/audio-block.ts';
import { throwEncodeFailure } from './encoding.ts';

const bytesOf = (samples: Float32Array): Uint8Array =>
  new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
const blockBytes = (block: AudioBlock): number => block.length * frameCount(block) * Float32Array.BYTES_PER_ELEMENT;

/** Keeps a stream on disk as floats so that it can be read once more. Blocks go there as they are, with no copy. */
export class Spool implements AsyncDisposable {
  readonly #file: FileHandle;
  readonly #channels: number;
  readonly #blockFrames: number[] = [];

  static async open(path: string, channels: number): Promise<Spool> {
    return new Spool(await open(path, 'w+').catch(throwEncodeFailure), channels);
  }

  private constructor(file: FileHandle, channels: number) {
    this.#file = file;
    this.#channels = channels;
  }

  async write(block: AudioBlock): Promise<void> {
    const channels = block.map(bytesOf);
    const { bytesWritten } = await this.#file.writev(channels).catch(throwEncodeFailure);
    // A write stops short when the disk fills, and only the next one says so.
    if (bytesWritten < blockBytes(block)) {
      await this.#file.writeFile(Buffer.concat(channels).subarray(bytesWritten)).catch(throwEncodeFailure);
    }
    this.#blockFrames.push(frameCount(block));
  }

  async *read(): AudioStream {
    let position = 0;
    for (const frames of this.#blockFrames) {
      const block = silentBlock(this.#channels, frames);
      const { bytesRead } = await this.#file.readv(block.map(bytesOf), position);
      if (bytesRead < blockBytes(block)) throw new Error('The spool was cut short.');
      position += bytesRead;
      yield block;
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#file.close();
  }
}
