import { addScaled, type AudioBlock, blocksFromBytes, frameCount, silentBlock } from '../dsp/audio-block.ts';
import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import type { MediaInfo } from './probe-media.ts';

const HALF_POWER = Math.SQRT1_2;
type StereoGains = readonly [left: number, right: number];
const LEFT: StereoGains = [HALF_POWER, 0];
const RIGHT: StereoGains = [0, HALF_POWER];
const CENTRE: StereoGains = [HALF_POWER, HALF_POWER];
const REAR_CENTRE: StereoGains = [0.5, 0.5];

/** By bit of the channel mask. The first six follow ITU-R BS.775, which leaves the LFE channel out. */
// prettier-ignore
const SPEAKER_GAINS: readonly StereoGains[] = [
  [1, 0], [0, 1], CENTRE, [0, 0], LEFT, RIGHT,
  [1, 0], [0, 1], REAR_CENTRE, LEFT, RIGHT,
  REAR_CENTRE, LEFT, REAR_CENTRE, RIGHT, LEFT, REAR_CENTRE, RIGHT,
];

/** Far above any real level, yet low enough for the model's sums of squares to stay finite. */
const MAX_SAMPLE = 1e10;

function downmixGains({ channels, channelMask }: MediaInfo): StereoGains[] {
  const named = SPEAKER_GAINS.filter((_, bit) => channelMask & (1 << bit));
  return Array.from({ length: channels }, (_, channel) => named[channel] ?? (channel % 2 === 0 ? LEFT : RIGHT));
}

function downmix(block: AudioBlock, gains: StereoGains[]): AudioBlock {
  const stereo = silentBlock(2, frameCount(block));
  for (const [side, target] of stereo.entries()) {
    for (const [channel, samples] of block.entries()) addScaled(target, samples, gains[channel]![side]!);
  }
  return stereo;
}

function silenceInvalidSamples(samples: Float32Array): boolean {
  let found = false;
  for (let index = 0; index < samples.length; index++) {
    if (Math.abs(samples[index]!) <= MAX_SAMPLE) continue;
    samples[index] = 0;
    found = true;
  }
  return found;
}

/** Mono stays mono; anything else is decoded to stereo. */
export function decodedChannels(media: MediaInfo): number {
  return Math.min(media.channels, 2);
}

/** Streams exactly `media.frames` frames of a probed file, at its own sample rate. */
export async function* decodeAudio(
  path: string,
  media: MediaInfo,
  { signal, warn }: { signal?: AbortSignal | undefined; warn?: (warning: string) => void } = {},
): AsyncGenerator<AudioBlock> {
  const gains = media.channels > 2 ? downmixGains(media) : undefined;
  if (gains) warn?.(`The ${media.channels} channels are mixed down to stereo.`);

  await using ffmpeg = await FfmpegProcess.start(['-map', '0:a:0', '-f', 'f32le', 'pipe:1'], {
    untrustedInput: path,
    signal,
  });
  let missing = media.frames;
  for await (const whole of blocksFromBytes(ffmpeg.output, media.channels)) {
    const block = whole.map((samples) => samples.subarray(0, missing));
    if (block.filter(silenceInvalidSamples).length > 0) warn?.('Samples that are not finite are taken as silence.');
    missing -= frameCount(block);
    yield gains ? downmix(block, gains) : block;
    if (missing === 0) return;
  }
  signal?.throwIfAborted();
  throw new Error(`Decoding stopped ${missing} frames early: ${(await ffmpeg.exit).log}`);
}
