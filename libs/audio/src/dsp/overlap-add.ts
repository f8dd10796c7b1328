import { type AudioBlock, BLOCK_FRAMES, silentBlock } from './audio-block.ts';

/**
 * Joins overlapping segments into a stream, holding one segment's worth of audio. Each frame is a weighted mean that
 * trusts the middle of a segment most, where the model hears the most context.
 */
export class OverlapAdd {
  readonly #window: Float32Array;
  readonly #sums: AudioBlock;
  readonly #weights: Float32Array;
  /** The position of the first frame held. */
  #position = 0;

  constructor(channels: number, segmentFrames: number) {
    this.#window = new Float32Array(segmentFrames).map((_, index) => Math.min(index + 1, segmentFrames - index));
    this.#sums = silentBlock(channels, segmentFrames);
    this.#weights = new Float32Array(segmentFrames);
  }

  /** Everything before `start` must have been drained. What lies before frame 0 is dropped. */
  add(start: number, segment: AudioBlock): void {
    const skipped = this.#position - start;
    const window = this.#window.subarray(skipped);
    const weights = this.#weights;
    for (let index = 0; index < window.length; index++) weights[index]! += window[index]!;
    for (const [channel, sums] of this.#sums.entries()) {
      const samples = segment[channel]!.subarray(skipped);
      for (let index = 0; index < window.length; index++) sums[index]! += samples[index]! * window[index]!;
    }
  }

  /** Gives up the frames before `position`, which no later segment may touch. */
  *drainTo(position: number): Generator<AudioBlock> {
    const frames = position - this.#position;
    if (frames <= 0) return;
    for (let from = 0; from < frames; from += BLOCK_FRAMES) {
      const to = Math.min(from + BLOCK_FRAMES, frames);
      const weights = this.#weights.subarray(from, to);
      yield this.#sums.map((sums) => {
        const means = sums.slice(from, to);
        for (let index = 0; index < means.length; index++) means[index]! /= weights[index]!;
        return means;
      });
    }
    for (const held of [...this.#sums, this.#weights]) held.copyWithin(0, frames).fill(0, held.length - frames);
    this.#position = position;
  }
}
