import type { SegmentOrder } from '../backends/backend.ts';
import { type AudioBlock, peakOf } from '../dsp/audio-block.ts';

/** No recording comes near it, but a float file can hold anything. */
const MAX_PEAK = 16;

function scale(block: AudioBlock, gain: number): AudioBlock {
  for (const samples of block) for (let index = 0; index < samples.length; index++) samples[index]! *= gain;
  return block;
}

/**
 * Turns an absurdly loud segment down to full scale for `separate`, and its stems up again, so that no file can make a
 * sound model overflow and be taken for a broken one. A model that hears the track relative to its level needs no help.
 */
export async function withinRange(
  segment: AudioBlock,
  { level, peakMagnitude }: SegmentOrder,
  separate: () => Promise<AudioBlock>,
): Promise<AudioBlock> {
  const peak = (level ?? peakMagnitude) === undefined ? Math.max(...segment.map(peakOf)) : 0;
  if (peak <= MAX_PEAK) return separate();
  const gain = 2 ** Math.ceil(Math.log2(peak));
  scale(segment, 1 / gain);
  return scale(await separate(), gain);
}
