import { type AudioBlock, frameCount, interleave, peakOf } from '../dsp/audio-block.ts';
import { rawInput } from '../ffmpeg/ffmpeg-process.ts';
import type { Encoder } from './encoding.ts';
import { startEncoder } from './ffmpeg-encoder.ts';

const MAX_PEAKS = 2_000;
/** Bare frames of 384 bytes and 1,152 samples that borrow no bits from each other: a byte offset is a time. */
const PREVIEW_CODEC =
  '-ar 48000 -c:a libmp3lame -b:a 128k -reservoir 0 -compression_level 7 -write_xing 0 -id3v2_version 0 -flush_packets 1 -f mp3';

const presentPeak = (peak: number): number => Math.round(Math.min(peak, 1) * 1000) / 1000;

export interface PreviewShape {
  sampleRate: number;
  channels: number;
  frames: number;
}

/** Writes a track's light copy for the browser and measures its waveform. */
export class PreviewWriter implements AsyncDisposable {
  readonly #encoder: Encoder;
  readonly #frames: number;
  readonly #peaks: Float32Array;
  #position = 0;
  #takenPeaks = 0;

  static async open(path: string, { sampleRate, channels, frames }: PreviewShape): Promise<PreviewWriter> {
    const args = ['-probesize', '32', ...rawInput('f32le', sampleRate, channels), ...PREVIEW_CODEC.split(' ')];
    return new PreviewWriter(await startEncoder(args, path), frames);
  }

  private constructor(encoder: Encoder, frames: number) {
    this.#encoder = encoder;
    this.#frames = frames;
    this.#peaks = new Float32Array(Math.min(MAX_PEAKS, frames));
  }

  write(block: AudioBlock): Promise<void> {
    const peaks = this.#peaks;
    for (let from = 0; from < frameCount(block);) {
      const bucket = Math.floor(((this.#position + from) * peaks.length) / this.#frames);
      const to = Math.ceil(((bucket + 1) * this.#frames) / peaks.length) - this.#position;
      peaks[bucket] = Math.max(peaks[bucket]!, ...block.map((samples) => peakOf(samples.subarray(from, to))));
      from = to;
    }
    this.#position += frameCount(block);
    return this.#encoder.write(interleave(block));
  }

  /** The peaks that no later audio can change, and that were not taken before. */
  takeFinalPeaks(): number[] {
    const from = this.#takenPeaks;
    this.#takenPeaks = Math.floor((this.#position * this.#peaks.length) / this.#frames);
    return Array.from(this.#peaks.subarray(from, this.#takenPeaks), presentPeak);
  }

  /** Returns the peak of each equal slice of the track, from 0 to 1. */
  async finish(): Promise<number[]> {
    await this.#encoder.finish();
    return Array.from(this.#peaks, presentPeak);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#encoder[Symbol.asyncDispose]();
  }
}
