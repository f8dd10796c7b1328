import { type FileHandle, open } from 'node:fs/promises';
import { type AudioBlock, frameCount } from '../dsp/audio-block.ts';
import { throwEncodeFailure } from './encoding.ts';
import { PreviewEncoder } from './preview-encoder.ts';

const MAX_PEAKS = 2_000;

const presentPeak = (peak: number): number => Math.round(Math.min(peak, 1) * 1000) / 1000;

export interface PreviewShape {
  sampleRate: number;
  channels: number;
  frames: number;
}

/** Writes a track's light copy for the browser and measures its waveform. */
export class PreviewWriter implements AsyncDisposable {
  readonly #file: FileHandle;
  readonly #encoder: PreviewEncoder;
  readonly #frames: number;
  readonly #peaks: Float32Array;
  #position = 0;
  #takenPeaks = 0;

  static async open(path: string, shape: PreviewShape): Promise<PreviewWriter> {
    return new PreviewWriter(await open(path, 'w').catch(throwEncodeFailure), shape);
  }

  private constructor(file: FileHandle, { sampleRate, channels, frames }: PreviewShape) {
    this.#file = file;
    this.#encoder = new PreviewEncoder(sampleRate, channels);
    this.#frames = frames;
    this.#peaks = new Float32Array(Math.min(MAX_PEAKS, frames));
  }

  write(block: AudioBlock): Promise<void> {
    const peaks = this.#peaks;
    for (let from = 0; from < frameCount(block);) {
      const bucket = Math.floor(((this.#position + from) * peaks.length) / this.#frames);
      const to = Math.ceil(((bucket + 1) * this.#frames) / peaks.length) - this.#position;
      peaks[bucket] = Math.max(peaks[bucket]!, this.#encoder.push(block.map((samples) => samples.subarray(from, to))));
      from = to;
    }
    this.#position += frameCount(block);
    return this.#file.writeFile(this.#encoder.take()).catch(throwEncodeFailure);
  }

  /** The peaks that no later audio can change, and that were not taken before. */
  takeFinalPeaks(): number[] {
    const from = this.#takenPeaks;
    this.#takenPeaks = Math.floor((this.#position * this.#peaks.length) / this.#frames);
    return Array.from(this.#peaks.subarray(from, this.#takenPeaks), presentPeak);
  }

  /** Returns the peak of each equal slice of the track, from 0 to 1. */
  async finish(): Promise<number[]> {
    await this.#file.writeFile(this.#encoder.finish()).catch(throwEncodeFailure);
    await this.#file.close().catch(throwEncodeFailure);
    return Array.from(this.#peaks, presentPeak);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#file.close();
  }
}
