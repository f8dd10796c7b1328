import { type AudioBlock, BLOCK_FRAMES, blocksFromBytes, frameCount, silentBlock } from '../dsp/audio-block.ts';
import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import { playableBlocks } from './channels.ts';
import { decoderArguments } from './count-frames.ts';
import type { MediaInfo } from './probe-media.ts';
import { piecesOf } from './timeline.ts';

/** Mono stays mono; anything else is decoded to stereo. */
export function decodedChannels(media: MediaInfo): number {
  return Math.min(media.channels, 2);
}

/** Decodes from the start even for a late stretch, because no seek is exact in every format. */
async function* placedBlocks(path: string, media: MediaInfo, signal?: AbortSignal): AsyncGenerator<AudioBlock> {
  const { decoder, channels } = media;
  await using ffmpeg = await FfmpegProcess.start([...decoderArguments(decoder), '-f', 'f32le', 'pipe:1'], {
    untrustedInput: path,
    inputOptions: decoder.inputOptions,
    signal,
  });
  const decoded = blocksFromBytes(ffmpeg.output, channels);
  let held: AudioBlock = [];
  let heldFrom = 0;
  for (const { from, frames } of piecesOf(media.timeline, media.startFrame, media.frames)) {
    for (let done = 0; done < frames;) {
      while (from !== undefined && from + done >= heldFrom + frameCount(held)) {
        const next = await decoded.next();
        if (next.done) {
          signal?.throwIfAborted();
          throw new Error(`Decoding stopped ${frames - done} frames early: ${(await ffmpeg.exit).log}`);
        }
        heldFrom += frameCount(held);
        held = next.value;
      }
      const block =
        from === undefined
          ? silentBlock(channels, Math.min(BLOCK_FRAMES, frames - done))
          : held.map((samples) => samples.subarray(from + done - heldFrom, from + frames - heldFrom));
      done += frameCount(block);
      yield block;
    }
  }
}

/** Streams exactly `media.frames` frames of a probed file, at its own sample rate. */
export function decodeAudio(
  path: string,
  media: MediaInfo,
  { signal, warn }: { signal?: AbortSignal | undefined; warn?: (warning: string) => void } = {},
): AsyncGenerator<AudioBlock> {
  return playableBlocks(placedBlocks(path, media, signal), media, warn);
}
