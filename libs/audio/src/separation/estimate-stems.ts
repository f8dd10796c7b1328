import { MODEL_CHANNELS } from '../backends/backend.ts';
import { type AudioBlock, type AudioStream, silentBlock, splitSignals } from '../dsp/audio-block.ts';
import { FrameWindow } from '../dsp/frame-window.ts';
import { OverlapAdd } from '../dsp/overlap-add.ts';
import { shiftAndScale } from '../dsp/sample-loops.ts';
import { planSegments, type SegmentSettings } from '../dsp/segment-plan.ts';

export interface Estimation extends SegmentSettings {
  channels: number;
  frames: number;
  stemCount: number;
  /** The model also hears this many frames before and after a segment. Its stems for them are dropped. */
  marginFrames?: number;
  /** How many segments may be with the model at once. */
  concurrency: number;
  /** Takes a stereo segment and returns the two channels of each stem in turn. */
  runModel: (segment: AudioBlock) => Promise<AudioBlock>;
  onProgress: (fraction: number) => void;
}

/**
 * With several passes, overlapping segments differ in more than their offset: in turn the model hears them with the
 * channels swapped, the polarity inverted, or both, which makes their errors less alike. Applied to the result, the
 * same change undoes itself.
 */
function vary(stereo: AudioBlock, variant: number): AudioBlock {
  if (variant % 2 === 1) for (const samples of stereo) shiftAndScale(samples, samples, 0, -1);
  return variant % 4 === 1 || variant % 4 === 2 ? stereo.toReversed() : stereo;
}

function toMono([left, right]: AudioBlock): AudioBlock[number] {
  for (let index = 0; index < left!.length; index++) left![index] = (left![index]! + right![index]!) / 2;
  return left!;
}

async function estimateSegment(segment: AudioBlock, variant: number, estimation: Estimation): Promise<AudioBlock> {
  const { channels, stemCount, segmentFrames, marginFrames = 0 } = estimation;
  const sounding = segment.filter((samples) => samples.some((sample) => sample !== 0));
  if (sounding.length === 0) return silentBlock(stemCount * channels, segmentFrames);

  // A model has never heard a mix with a silent side, so a lone side is played to it as mono.
  const isMono = sounding.length === 1;
  const stereo = isMono ? [sounding[0]!, sounding[0]!.slice()] : segment;
  const toInputSides = (stem: AudioBlock): AudioBlock =>
    segment.map((side) => (side === sounding[0] ? toMono(stem) : new Float32Array(stem[0]!.length)));
  const stems = splitSignals(await estimation.runModel(vary(stereo, variant)), MODEL_CHANNELS);
  return stems
    .map((stem) => vary(stem, variant))
    .flatMap((stem) => (isMono ? toInputSides(stem) : stem))
    .map((samples) => samples.subarray(marginFrames, marginFrames + segmentFrames));
}

/** Streams a model's stems, with the mix's length and channels. Memory holds a few segments, whatever the length. */
export async function* estimateStems(mix: AudioStream, estimation: Estimation): AsyncGenerator<AudioBlock> {
  const { channels, frames, segmentFrames, marginFrames = 0 } = estimation;
  const plan = planSegments(frames, estimation);
  const source = mix[Symbol.asyncIterator]();
  const input = new FrameWindow(channels);
  const output = new OverlapAdd(estimation.stemCount * channels, segmentFrames);
  const running: Promise<AudioBlock>[] = [];

  const submit = async (index: number): Promise<void> => {
    const [start, length] = [plan[index]!.start - marginFrames, segmentFrames + 2 * marginFrames];
    await input.fillTo(start + length, source);
    input.discardBefore(start);
    const estimate = estimateSegment(input.read(start, length), estimation.shifts > 1 ? index : 0, estimation);
    // A failure is raised when the segment's turn comes.
    estimate.catch(() => undefined);
    running.push(estimate);
  };

  try {
    for (const index of plan.slice(0, estimation.concurrency).keys()) await submit(index);
    for (const [index, { start }] of plan.entries()) {
      const estimate = await running.shift()!;
      if (index + estimation.concurrency < plan.length) await submit(index + estimation.concurrency);
      output.add(start, estimate);
      estimation.onProgress((index + 1) / plan.length);
      yield* output.drainTo(Math.min(plan[index + 1]?.start ?? frames, frames));
    }
  } finally {
    await source.return?.();
  }
}
