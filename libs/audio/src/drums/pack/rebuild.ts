import {
  addScaled,
  type AudioBlock,
  type AudioStream,
  BLOCK_FRAMES,
  frameCount,
  silentBlock,
} from '../../dsp/audio-block.ts';
import type { ClipSource } from './clip-source.ts';

/** Adds to a block, at a gain, what the pack's samples play from that frame on. */
export type KitPlayer = (block: AudioBlock, startFrame: number, gain: number) => void;

// eslint-disable-next-line @typescript-eslint/require-await -- The encoders take an asynchronous stream.
export async function* drumsAlone(playInto: KitPlayer, channels: number, frames: number): AudioStream {
  for (let position = 0; position < frames; position += BLOCK_FRAMES) {
    const block = silentBlock(channels, Math.min(BLOCK_FRAMES, frames - position));
    playInto(block, position, 1);
    yield block;
  }
}

/** The song with its drum stem taken out and the rebuild put in. `song` is at the stem's rate. */
export async function* drumsInSong(
  playInto: KitPlayer,
  song: AudioStream,
  stem: ClipSource,
  stemGain: number,
): AudioStream {
  let position = 0;
  for await (const block of song) {
    const frames = frameCount(block);
    const original = stem.read(position, frames);
    for (const [channel, samples] of block.entries())
      addScaled(samples, original[channel % stem.channels]!, -1 / stemGain);
    playInto(block, position, 1 / stemGain);
    position += frames;
    yield block;
  }
}
