import { type AudioBlock, frameCount, silentBlock } from './audio-block.ts';

/** The part of a stream that is still needed, addressed by frame position. All around it is silence. */
export class FrameWindow {
  readonly #channels: number;
  readonly #blocks: AudioBlock[] = [];
  #start = 0;
  #end = 0;

  constructor(channels: number) {
    this.#channels = channels;
  }

  push(block: AudioBlock): void {
    this.#blocks.push(block);
    this.#end += frameCount(block);
  }

  /** Pulls blocks until the window reaches `position` or the source ends. */
  async fillTo(position: number, source: AsyncIterator<AudioBlock>): Promise<void> {
    while (this.#end < position) {
      const next = await source.next();
      if (next.done) return;
      this.push(next.value);
    }
  }

  /** A copy of `frames` frames from `position` on. */
  read(position: number, frames: number): AudioBlock {
    const copy = silentBlock(this.#channels, frames);
    let blockStart = this.#start;
    for (const block of this.#blocks) {
      const from = Math.max(position, blockStart);
      const to = Math.min(position + frames, blockStart + frameCount(block));
      if (from < to) {
        for (const [channel, samples] of block.entries()) {
          copy[channel]!.set(samples.subarray(from - blockStart, to - blockStart), from - position);
        }
      }
      blockStart += frameCount(block);
    }
    return copy;
  }

  discardBefore(position: number): void {
    while (this.#blocks[0] && this.#start + frameCount(this.#blocks[0]) <= position) {
      this.#start += frameCount(this.#blocks.shift()!);
    }
  }
}
