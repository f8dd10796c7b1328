import { readSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { type DrumCut, fadeEnds } from '#domain';
import { type AudioBlock, type AudioStream, interleave, peakOf, silentBlock } from '../../dsp/audio-block.ts';
import { throwEncodeFailure } from '../../output/encoding.ts';

/** A recording spooled to disk, from which any stretch can be read. */
export class ClipSource implements AsyncDisposable {
  readonly sampleRate: number;
  readonly channels: number;
  readonly peak: number;
  readonly #file: FileHandle;
  #interleaved = new Float32Array(0);

  static async create(
    stream: AudioStream,
    path: string,
    shape: { sampleRate: number; channels: number },
  ): Promise<ClipSource> {
    await using spool = await open(path, 'w').catch(throwEncodeFailure);
    let peak = 0;
    for await (const block of stream) {
      peak = Math.max(peak, ...block.map(peakOf));
      await spool.writeFile(interleave(block)).catch(throwEncodeFailure);
    }
    return new ClipSource(await open(path), shape.sampleRate, shape.channels, peak);
  }

  private constructor(file: FileHandle, sampleRate: number, channels: number, peak: number) {
    this.#file = file;
    this.sampleRate = sampleRate;
    this.channels = channels;
    this.peak = peak;
  }

  toFrames(seconds: number): number {
    return Math.round(seconds * this.sampleRate);
  }

  /** All around the recording is silence. Reads are many, short and from the page cache, so they are synchronous. */
  read(position: number, frames: number): AudioBlock {
    const { channels } = this;
    if (this.#interleaved.length < frames * channels) this.#interleaved = new Float32Array(frames * channels);
    const interleaved = this.#interleaved.subarray(0, frames * channels).fill(0);
    const wanted = interleaved.subarray(Math.max(0, -position) * channels);
    readSync(this.#file.fd, wanted, 0, wanted.byteLength, Math.max(0, position) * channels * wanted.BYTES_PER_ELEMENT);
    const block = silentBlock(channels, frames);
    for (const [channel, samples] of block.entries()) {
      for (let frame = 0; frame < frames; frame++) samples[frame] = interleaved[frame * channels + channel]!;
    }
    return block;
  }

  cut({ start_seconds, length_seconds }: DrumCut): AudioBlock {
    const clip = this.read(this.toFrames(start_seconds), Math.max(1, this.toFrames(length_seconds)));
    return fadeEnds(clip, this.sampleRate);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#file.close();
  }
}
