import {
  type AudioBlock,
  type AudioStream,
  blocksFromBytes,
  frameCount,
  interleave,
  silentBlock,
} from '../dsp/audio-block.ts';
import { FfmpegProcess, rawInput } from './ffmpeg-process.ts';

export interface Resampling {
  channels: number;
  fromRate: number;
  toRate: number;
  /** Exactly this many frames come out. */
  frames: number;
}

/** Silence after the end, so that the filter gives up its last frames even for a single sample. */
const FLUSH_SECONDS = 0.1;

/** The length at another rate: never less than one frame, and never shorter in time by half a frame. */
export function resampledLength(frames: number, fromRate: number, toRate: number): number {
  return Math.max(1, Math.round((frames * toRate) / fromRate));
}

/** Changes a stream's sample rate with no delay and an exact length. */
export async function* resample(source: AudioStream, resampling: Resampling): AsyncGenerator<AudioBlock> {
  const { channels, fromRate, toRate } = resampling;
  if (fromRate === toRate) {
    yield* source;
    return;
  }

  // At low rates the filter's edge falls where it can be heard, so it is made steeper.
  const filter = Math.min(fromRate, toRate) < 44_100 ? 'filter_size=256:cutoff=0.995' : 'filter_size=64:cutoff=0.98';
  await using ffmpeg = await FfmpegProcess.start([
    ...rawInput('f32le', fromRate, channels),
    ...['-af', `aresample=${toRate}:${filter}`, '-f', 'f32le', 'pipe:1'],
  ]);
  const feeding = (async () => {
    for await (const block of source) if (!(await ffmpeg.write(interleave(block)))) return;
    await ffmpeg.write(interleave(silentBlock(channels, Math.ceil(fromRate * FLUSH_SECONDS))));
  })().finally(() => ffmpeg.endInput());
  // Its failure is raised below, once the output has ended.
  feeding.catch(() => undefined);

  let missing = resampling.frames;
  for await (const block of blocksFromBytes(ffmpeg.output, channels)) {
    const frames = Math.min(missing, frameCount(block));
    missing -= frames;
    if (frames > 0) yield block.map((samples) => samples.subarray(0, frames));
  }
  await feeding;
  if (missing > 0) throw new Error(`The resampler stopped early: ${(await ffmpeg.exit).log}`);
}
