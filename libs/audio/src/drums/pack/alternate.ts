import { type DrumSample, fadeEnds, type PackHit, rankCandidates } from '#domain';
import { type AudioBlock, frameCount, sumOfSquares } from '../../dsp/audio-block.ts';
import { RealFft } from '../../dsp/real-fft.ts';
import { periodicHann } from '../../dsp/stft.ts';
import type { ClipSource } from './clip-source.ts';

const MAX_TAKES = 12;
const MAX_SHIFT_SECONDS = 0.002;
const ATTACK_SECONDS = 0.03;
const FFT_SIZE = 512;
const HOP = FFT_SIZE / 4;
/** Audio read before each take. Its first frames tell what was already sounding. */
const MARGIN = 3 * FFT_SIZE;
/** Noise flickers about its median, so a few times that is taken off. */
const BACKGROUND_FACTOR = 3;

interface Take {
  audio: AudioBlock;
  gain: number;
  /** Where, in `audio`, the next onset comes. */
  freeUntil: number;
}

/** The offset into `samples` at which they are most like `attack`. */
function bestOffset(attack: Float32Array, samples: Float32Array): number {
  let best = { offset: 0, likeness: -Infinity };
  for (let offset = 0; offset + attack.length <= samples.length; offset++) {
    let likeness = 0;
    for (let frame = 0; frame < attack.length; frame++) likeness += attack[frame]! * samples[offset + frame]!;
    if (likeness > best.likeness) best = { offset, likeness };
  }
  return best.offset;
}

/** The sample's own hit first, then the best of the others, each shifted and scaled to match its attack. */
async function alignTakes(
  source: ClipSource,
  sample: DrumSample,
  hits: PackHit[],
  breathe: () => Promise<void>,
): Promise<Take[]> {
  const own = hits.find(({ id }) => id === sample.hit)!;
  const others = rankCandidates(hits.filter((hit) => hit !== own)).slice(0, MAX_TAKES - 1);
  const [lead, shift, attackFrames] = [sample.lead_seconds, MAX_SHIFT_SECONDS, ATTACK_SECONDS].map((seconds) =>
    source.toFrames(seconds),
  ) as [number, number, number];
  const frames = Math.max(1, source.toFrames(sample.length_seconds)) + 2 * MARGIN;
  const ownStart = source.toFrames(sample.start_seconds);
  const ownAttack = source.read(ownStart + lead, attackFrames);
  const energies = ownAttack.map(sumOfSquares);
  const channel = energies.indexOf(Math.max(...energies));

  const takes = [{ audio: source.read(ownStart - MARGIN, frames), gain: 1, freeUntil: Infinity }];
  for (const hit of others) {
    const earliest = source.toFrames(hit.time) - shift;
    const around = source.read(earliest, attackFrames + 2 * shift)[channel]!;
    const offset = bestOffset(ownAttack[channel]!, around);
    const energy = sumOfSquares(around.subarray(offset, offset + attackFrames));
    if (energy === 0) continue;
    takes.push({
      audio: source.read(earliest + offset - lead - MARGIN, frames),
      gain: Math.sqrt(energies[channel]! / energy),
      freeUntil: MARGIN + lead + source.toFrames(hit.length_seconds),
    });
    await breathe();
  }
  return takes;
}

/** Combines the takes' spectra, one frame after another. */
class FrameAverager {
  readonly #fft: RealFft;
  readonly #window = periodicHann(FFT_SIZE);
  readonly #sum = new Float32Array(FFT_SIZE);
  readonly #powers = new Float32Array((FFT_SIZE / 2) * MAX_TAKES);
  readonly #background = new Float32Array(FFT_SIZE / 2);

  constructor(fft: RealFft) {
    this.#fft = fft;
  }

  learnBackground(takes: Take[], channel: number): void {
    this.#transform(takes, channel, 0);
    for (let bin = 0; bin < FFT_SIZE / 2; bin++) this.#background[bin] = this.#medianPower(bin, takes.length);
  }

  /**
   * A plain mean cancels the noise that a snare or a cymbal is made of along with the noise that spoils it. So each
   * bin has the mean's phase but the takes' median power, less the background, wherever that is more than the mean's.
   */
  addFrame(takes: Take[], channel: number, position: number, target: Float32Array): void {
    this.#transform(takes, channel, position);
    const { data } = this.#fft;
    for (let bin = 0; bin < FFT_SIZE / 2; bin++) {
      const [real, imaginary] = [this.#sum[2 * bin]! / takes.length, this.#sum[2 * bin + 1]! / takes.length];
      const meanPower = real * real + imaginary * imaginary;
      const median = this.#medianPower(bin, takes.length);
      const power = Math.max(Math.min(meanPower, median), median - BACKGROUND_FACTOR * this.#background[bin]!);
      const gain = meanPower > 0 ? Math.sqrt(power / meanPower) : 0;
      data[2 * bin] = gain * real;
      data[2 * bin + 1] = gain * imaginary;
    }
    this.#fft.inverse();
    // Squared Hann windows a quarter apart add up to 1.5.
    for (let at = 0; at < FFT_SIZE; at++) target[position + at]! += (data[at]! * this.#window[at]!) / (1.5 * FFT_SIZE);
  }

  #transform(takes: Take[], channel: number, position: number): void {
    const { data } = this.#fft;
    this.#sum.fill(0);
    for (const [index, { audio, gain }] of takes.entries()) {
      const samples = audio[channel]!;
      for (let at = 0; at < FFT_SIZE; at++) data[at] = gain * samples[position + at]! * this.#window[at]!;
      this.#fft.forward();
      for (let at = 0; at < FFT_SIZE; at++) this.#sum[at]! += data[at]!;
      for (let bin = 0; bin < FFT_SIZE / 2; bin++)
        this.#powers[bin * MAX_TAKES + index] = data[2 * bin]! ** 2 + data[2 * bin + 1]! ** 2;
    }
  }

  #medianPower(bin: number, takes: number): number {
    return this.#powers.subarray(bin * MAX_TAKES, bin * MAX_TAKES + takes).sort()[(takes - 1) >> 1]!;
  }
}

/** A version of a sample without what only some of its cluster's hits have: other instruments, bleed, hiss. */
export async function synthesiseAlternate(
  source: ClipSource,
  sample: DrumSample,
  hits: PackHit[],
  breathe: () => Promise<void>,
): Promise<AudioBlock> {
  const takes = await alignTakes(source, sample, hits, breathe);
  const frames = frameCount(takes[0]!.audio);
  const averager = new FrameAverager(await RealFft.create(FFT_SIZE));
  const clip: AudioBlock = [];
  for (let channel = 0; channel < source.channels; channel++) {
    const samples = new Float32Array(frames);
    // A sample that starts inside its hit has no background before it to learn.
    if (sample.lead_seconds >= 0) averager.learnBackground(takes, channel);
    for (let position = MARGIN - FFT_SIZE; position < frames - MARGIN; position += HOP) {
      averager.addFrame(
        takes.filter(({ freeUntil }) => position + FFT_SIZE <= freeUntil),
        channel,
        position,
        samples,
      );
      await breathe();
    }
    clip.push(samples.slice(MARGIN, frames - MARGIN));
  }
  return fadeEnds(clip, source.sampleRate);
}
