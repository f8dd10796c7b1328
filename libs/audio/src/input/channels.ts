import {
  addScaled,
  type AudioBlock,
  type AudioStream,
  frameCount,
  silentBlock,
  sumOfSquares,
} from '../dsp/audio-block.ts';

export interface ChannelLayout {
  channels: number;
  /** The speakers present, as WAVE_FORMAT_EXTENSIBLE numbers them; 0 if the file does not say. */
  channelMask: number;
}

/** Without it, ffmpeg takes six unnamed channels for 5.1, and so the fourth for LFE. */
export const NO_GUESSED_SURROUND = ['-guess_layout_max', '2'];

const HALF_POWER = Math.SQRT1_2;
type StereoGains = readonly [left: number, right: number];
const LEFT: StereoGains = [HALF_POWER, 0];
const RIGHT: StereoGains = [0, HALF_POWER];
const CENTRE: StereoGains = [HALF_POWER, HALF_POWER];
const REAR_CENTRE: StereoGains = [0.5, 0.5];
const LFE: StereoGains = [0, 0];

/** By bit of the channel mask. The first six follow ITU-R BS.775, which leaves the LFE channel out. */
// prettier-ignore
const SPEAKER_GAINS: readonly StereoGains[] = [
  [1, 0], [0, 1], CENTRE, LFE, LEFT, RIGHT,
  [1, 0], [0, 1], REAR_CENTRE, LEFT, RIGHT,
  REAR_CENTRE, LEFT, REAR_CENTRE, RIGHT, LEFT, REAR_CENTRE, RIGHT,
];

/** Far above any real level, yet low enough for the model's sums of squares to stay finite. */
const MAX_SAMPLE = 1e10;

/** Where the file names no speaker, the first two are left and right, and the rest go in the middle: none is lost. */
function downmixGains({ channels, channelMask }: ChannelLayout): StereoGains[] {
  const named = SPEAKER_GAINS.filter((_, bit) => channelMask & (1 << bit));
  return Array.from(
    { length: channels },
    (_, channel) => named[channel] ?? (channel < 2 ? SPEAKER_GAINS[channel]! : CENTRE),
  );
}

function downmixWarning(gains: StereoGains[]): string {
  const lfe = gains.indexOf(LFE) + 1;
  const loss = lfe > 0 ? ` Channel ${lfe} is left out, because the file calls it LFE.` : '';
  return `The ${gains.length} channels are mixed down to stereo.${loss}`;
}

function downmix(block: AudioBlock, gains: StereoGains[]): AudioBlock {
  const stereo = silentBlock(2, frameCount(block));
  for (const [side, target] of stereo.entries()) {
    for (const [channel, samples] of block.entries()) addScaled(target, samples, gains[channel]![side]!);
  }
  return stereo;
}

function silenceInvalidSamples(samples: Float32Array): boolean {
  if (sumOfSquares(samples) <= MAX_SAMPLE ** 2) return false;
  let found = false;
  for (let index = 0; index < samples.length; index++) {
    if (Math.abs(samples[index]!) <= MAX_SAMPLE) continue;
    samples[index] = 0;
    found = true;
  }
  return found;
}

/** A decoder's blocks as finite samples in one or two channels. */
export async function* playableBlocks(
  blocks: AudioStream,
  layout: ChannelLayout,
  warn?: (warning: string) => void,
): AsyncGenerator<AudioBlock> {
  const gains = layout.channels > 2 ? downmixGains(layout) : undefined;
  if (gains) warn?.(downmixWarning(gains));
  for await (const block of blocks) {
    if (block.filter(silenceInvalidSamples).length > 0) warn?.('Samples that are not finite are taken as silence.');
    yield gains ? downmix(block, gains) : block;
  }
}
