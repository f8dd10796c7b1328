import { type AudioBlock, frameCount } from '../dsp/audio-block.ts';

/** Sums over a whole track. A mono track counts as two equal sides. */
export interface StereoPower {
  left: number;
  right: number;
  /** Of the left sample times the right one. */
  product: number;
}

interface MomentLevels {
  loudest: number;
  /** What a fifth of the moments reach. Unlike the loudest, a few pops do not move it. */
  loud: number;
}

export interface TrackMeasures {
  seconds: number;
  frames: number;
  /** Each side's mean. */
  means: [left: number, right: number];
  /** The energy of what is too slow to be sound, in both sides. */
  offsetEnergy: number;
  /** Everything but that offset. */
  sound: StereoPower;
  /** The sound's bass, middle and treble. */
  bands: [StereoPower, StereoPower, StereoPower];
  /** Of each side, in whole decibels of energy. */
  moments: [left: MomentLevels, right: MomentLevels];
}

const CORNERS_HZ = { offset: 2, sound: 5, bass: 200, middle: 2_000 };
const MOMENT_SECONDS = 0.4;
const LOUD_SHARE = 0.2;
/** Added to each sample. In digital silence the filters would decay into subnormal numbers, which are very slow. */
const FLOOR = 1e-30;

const smoothing = (hertz: number, sampleRate: number): number => 1 - Math.exp((-2 * Math.PI * hertz) / sampleRate);
const noPower = (): StereoPower => ({ left: 0, right: 0, product: 0 });

/** Splits one side with one-pole filters. They are far from steep, which is enough for comparing the sides. */
class SideFilters {
  /** The sound and its three bands, for the samples that were split last. */
  readonly outputs: Float32Array[];
  sum = 0;
  offsetEnergy = 0;
  readonly #sampleRate: number;
  #state: number[] | undefined;

  constructor(sampleRate: number, maxFrames: number) {
    this.#sampleRate = sampleRate;
    this.outputs = Array.from({ length: 4 }, () => new Float32Array(maxFrames));
  }

  split(samples: Float32Array): void {
    const [sounds, basses, middles, trebles] = this.outputs;
    const toOffset = smoothing(CORNERS_HZ.offset, this.#sampleRate);
    const toSound = smoothing(CORNERS_HZ.sound, this.#sampleRate);
    const toBass = smoothing(CORNERS_HZ.bass, this.#sampleRate);
    const toMiddle = smoothing(CORNERS_HZ.middle, this.#sampleRate);
    // Starting at the first sample keeps an offset from arriving as a thump.
    const state = this.#state ?? [samples[0]!];
    let [floor1 = 0, floor2 = 0, offset1 = 0, offset2 = 0, offset3 = 0, bass = 0, middle = 0] = state;
    let [sum, offsetEnergy] = [0, 0];
    for (let index = 0; index < samples.length; index++) {
      const sample = samples[index]! + (index & 1 ? FLOOR : -FLOOR);
      sum += sample;
      offset1 += toOffset * (sample - offset1);
      offset2 += toOffset * (offset1 - offset2);
      offset3 += toOffset * (offset2 - offset3);
      offsetEnergy += offset3 * offset3;
      floor1 += toSound * (sample - floor1);
      floor2 += toSound * (sample - floor1 - floor2);
      const sound = sample - floor1 - floor2;
      bass += toBass * (sound - bass);
      middle += toMiddle * (sound - bass - middle);
      sounds![index] = sound;
      basses![index] = bass;
      middles![index] = middle;
      trebles![index] = sound - bass - middle;
    }
    this.#state = [floor1, floor2, offset1, offset2, offset3, bass, middle];
    this.sum += sum;
    this.offsetEnergy += offsetEnergy;
  }
}

function powerOf(left: Float32Array, right: Float32Array, frames: number): StereoPower {
  let [leftSum, rightSum, product] = [0, 0, 0];
  for (let index = 0; index < frames; index++) {
    leftSum += left[index]! * left[index]!;
    rightSum += right[index]! * right[index]!;
    product += left[index]! * right[index]!;
  }
  return { left: leftSum, right: rightSum, product };
}

function addPower(total: StereoPower, part: StereoPower): void {
  total.left += part.left;
  total.right += part.right;
  total.product += part.product;
}

/** From how many moments there are of each level. */
function momentLevels(counts: Map<number, number>): MomentLevels {
  const levels = [...counts.keys()].sort((first, second) => second - first);
  let wanted = LOUD_SHARE * counts.values().reduce((sum, count) => sum + count, 0);
  const loud = levels.find((level) => (wanted -= counts.get(level)!) < 0);
  return { loudest: levels[0] ?? -Infinity, loud: loud ?? -Infinity };
}

/** Measures a mono or stereo stream in constant memory. It never changes or keeps a block. */
export class TrackMeter {
  readonly #sampleRate: number;
  readonly #momentFrames: number;
  readonly #sides: SideFilters[] = [];
  readonly #powers = [noPower(), noPower(), noPower(), noPower()] as const;
  readonly #momentCounts = { left: new Map<number, number>(), right: new Map<number, number>() };
  #moment = noPower();
  #frames = 0;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
    this.#momentFrames = Math.round(MOMENT_SECONDS * sampleRate);
  }

  push(block: AudioBlock): void {
    for (let from = 0; from < frameCount(block);) {
      const intoMoment = this.#frames % this.#momentFrames;
      const to = Math.min(frameCount(block), from + this.#momentFrames - intoMoment);
      if (intoMoment === 0 && this.#frames > 0) this.#endMoment();
      this.#measure(block.map((samples) => samples.subarray(from, to)));
      from = to;
    }
  }

  /** Call it once, after the last block. */
  finish(): TrackMeasures {
    this.#endMoment();
    const frames = this.#frames;
    const [left, right = left] = this.#sides;
    const [sound, ...bands] = this.#powers;
    return {
      seconds: frames / this.#sampleRate,
      frames,
      means: [left ? left.sum / frames : 0, right ? right.sum / frames : 0],
      offsetEnergy: (left?.offsetEnergy ?? 0) + (right?.offsetEnergy ?? 0),
      sound,
      bands,
      moments: [momentLevels(this.#momentCounts.left), momentLevels(this.#momentCounts.right)],
    };
  }

  #endMoment(): void {
    for (const side of ['left', 'right'] as const) {
      const level = Math.round(10 * Math.log10(this.#moment[side]));
      this.#momentCounts[side].set(level, (this.#momentCounts[side].get(level) ?? 0) + 1);
    }
    this.#moment = noPower();
  }

  /** For a block within one moment. */
  #measure(block: AudioBlock): void {
    const [left, right = left] = block.map((samples, channel) => {
      const side = (this.#sides[channel] ??= new SideFilters(this.#sampleRate, this.#momentFrames));
      side.split(samples);
      return side.outputs;
    });
    for (const [index, total] of this.#powers.entries()) {
      const part = powerOf(left![index]!, right![index]!, frameCount(block));
      addPower(total, part);
      if (index === 0) addPower(this.#moment, part);
    }
    this.#frames += frameCount(block);
  }
}
