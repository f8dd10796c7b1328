import { deinterleave } from './sample-loops.ts';

export { addScaled, interleave, peakOf, sumOfSquares } from './sample-loops.ts';

/** A stretch of audio: one array of samples a channel, all equally long, full scale at 1. */
export type AudioBlock = Float32Array<ArrayBuffer>[];

export type AudioStream = AsyncIterable<AudioBlock>;

/** Small enough to stay in cache and to keep the event loop turning, large enough to make per-block costs vanish. */
export const BLOCK_FRAMES = 32_768;

export function silentBlock(channels: number, frames: number): AudioBlock {
  return Array.from({ length: channels }, () => new Float32Array(frames));
}

export function frameCount(block: AudioBlock): number {
  return block[0]?.length ?? 0;
}

/** Several signals travel as one block, channel after channel. This gives each its own block again. */
export function splitSignals(block: AudioBlock, channelsEach: number): AudioBlock[] {
  return Array.from({ length: block.length / channelsEach }, (_, index) =>
    block.slice(index * channelsEach, (index + 1) * channelsEach),
  );
}

/** Cuts a stream of interleaved 32-bit floats, however its chunks fall, into blocks. */
export async function* blocksFromBytes(
  chunks: AsyncIterable<Uint8Array>,
  channels: number,
): AsyncGenerator<AudioBlock> {
  const samples = new Float32Array(BLOCK_FRAMES * channels);
  const bytes = new Uint8Array(samples.buffer);
  let filled = 0;
  for await (const chunk of chunks) {
    for (let offset = 0; offset < chunk.length;) {
      const part = chunk.subarray(offset, offset + bytes.length - filled);
      bytes.set(part, filled);
      offset += part.length;
      filled = (filled + part.length) % bytes.length;
      if (filled === 0) yield deinterleave(samples, channels);
    }
  }
  const frames = Math.floor(filled / (channels * samples.BYTES_PER_ELEMENT));
  if (frames > 0) yield deinterleave(samples.subarray(0, frames * channels), channels);
}
