import { createReadStream } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { type AudioBlock, type AudioStream, blocksFromBytes, interleave } from '../dsp/audio-block.ts';
import { throwEncodeFailure } from './encoding.ts';

const READ_BYTES = 1 << 20;

/** Keeps a stream on disk as floats so that it can be read once more. */
export class Spool implements AsyncDisposable {
  readonly #path: string;
  readonly #file: FileHandle;
  readonly #channels: number;

  static async open(path: string, channels: number): Promise<Spool> {
    return new Spool(path, await open(path, 'w').catch(throwEncodeFailure), channels);
  }

  private constructor(path: string, file: FileHandle, channels: number) {
    this.#path = path;
    this.#file = file;
    this.#channels = channels;
  }

  async write(block: AudioBlock): Promise<void> {
    await this.#file.writeFile(interleave(block)).catch(throwEncodeFailure);
  }

  read(): AudioStream {
    return blocksFromBytes(createReadStream(this.#path, { highWaterMark: READ_BYTES }), this.#channels);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#file.close();
  }
}
