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

/** The largest magnitude. */
export function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let index = 0; index < samples.length; index++) {
    const magnitude = Math.abs(samples[index]!);
    if (magnitude > peak) peak = magnitude;
  }
  return peak;
}

export function sumOfSquares(samples: Float32Array): number {
  let sum = 0;
  for (let index = 0; index < samples.length; index++) sum += samples[index]! * samples[index]!;
  return sum;
}

export function addScaled(target: Float32Array, source: Float32Array, gain: number): void {
  for (let index = 0; index < source.length; index++) target[index]! += gain * source[index]!;
}

export function interleave(block: AudioBlock, gain = 1): Uint8Array {
  const samples = new Float32Array(block.length * frameCount(block));
  const stride = block.length;
  for (const [channel, source] of block.entries()) {
    for (let frame = 0; frame < source.length; frame++) samples[frame * stride + channel] = gain * source[frame]!;
  }
  return new Uint8Array(samples.buffer);
}

function deinterleave(samples: Float32Array, channels: number): AudioBlock {
  const block = silentBlock(channels, samples.length / channels);
  for (const [channel, target] of block.entries()) {
    for (let frame = 0; frame < target.length; frame++) target[frame] = samples[frame * channels + channel]!;
  }
  return block;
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
