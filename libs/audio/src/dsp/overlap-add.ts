import { type AudioBlock, BLOCK_FRAMES, silentBlock } from './audio-block.ts';
import { addScaled, addWeighted, combine } from './sample-loops.ts';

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

  /** Everything before `start` must have been drained. What lies before frame 0 is dropped. The segment is used up. */
  add(start: number, segment: AudioBlock): void {
    const skipped = this.#position - start;
    const window = this.#window.subarray(skipped);
    addScaled(this.#weights, window, 1);
    for (const [channel, sums] of this.#sums.entries()) addWeighted(sums, segment[channel]!.subarray(skipped), window);
    // Megabytes that outlive a few minor collections would otherwise wait for a full one, and soon cause it.
    for (const { buffer } of segment) if (!buffer.detached) buffer.transfer(0);
  }

  /** Gives up the frames before `position`, which no later segment may touch. */
  *drainTo(position: number): Generator<AudioBlock> {
    const frames = position - this.#position;
    if (frames <= 0) return;
    for (let from = 0; from < frames; from += BLOCK_FRAMES) {
      const to = Math.min(from + BLOCK_FRAMES, frames);
      const weights = this.#weights.subarray(from, to);
      yield this.#sums.map((sums) => {
        const means = new Float32Array(to - from);
        combine('divide', means, sums.subarray(from, to), weights);
        return means;
      });
    }
    for (const held of [...this.#sums, this.#weights]) held.copyWithin(0, frames).fill(0, held.length - frames);
    this.#position = position;
  }
}
