import { type AudioBlock, frameCount } from '../dsp/audio-block.ts';
import { loadKernels } from '../dsp/kernels.ts';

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
const FILTERS = 7;
const SUMS = 10;

const smoothing = (hertz: number, sampleRate: number): number => 1 - Math.exp((-2 * Math.PI * hertz) / sampleRate);
const noPower = (): StereoPower => ({ left: 0, right: 0, product: 0 });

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

/**
 * Measures a mono or stereo stream in constant memory. It never changes or keeps a block. Its one-pole filters are far
 * from steep, which is enough for comparing the sides.
 */
export class TrackMeter {
  readonly #sampleRate: number;
  readonly #momentFrames: number;
  readonly #kernels = loadKernels('dsp');
  readonly #rates: number[];
  readonly #sides: [Float32Array, Float32Array];
  /** The kernel's, each as a left and a right value. */
  readonly #filters: Float64Array;
  readonly #sums: Float64Array;
  readonly #sampleSums: [number, number] = [0, 0];
  #offsetEnergy = 0;
  readonly #powers = [noPower(), noPower(), noPower(), noPower()] as const;
  readonly #momentCounts = { left: new Map<number, number>(), right: new Map<number, number>() };
  #moment = noPower();
  #frames = 0;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
    this.#momentFrames = Math.round(MOMENT_SECONDS * sampleRate);
    this.#rates = Object.values(CORNERS_HZ).map((hertz) => smoothing(hertz, sampleRate));
    const address = this.#kernels.allocate(2 * this.#momentFrames * Float32Array.BYTES_PER_ELEMENT);
    const sides = new Float32Array(this.#kernels.memory.buffer, address, 2 * this.#momentFrames);
    this.#sides = [sides.subarray(0, this.#momentFrames), sides.subarray(this.#momentFrames)];
    const values = new Float64Array(this.#kernels.memory.buffer, this.#kernels.meterValues(), 2 * (FILTERS + SUMS));
    this.#filters = values.subarray(0, 2 * FILTERS);
    this.#sums = values.subarray(2 * FILTERS);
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
    const [left, right] = this.#sampleSums;
    const [sound, ...bands] = this.#powers;
    return {
      seconds: frames / this.#sampleRate,
      frames,
      means: frames > 0 ? [left / frames, right / frames] : [0, 0],
      offsetEnergy: this.#offsetEnergy,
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
    const [left, right] = this.#sides;
    const sums = this.#sums;
    left.set(block[0]!);
    right.set(block.at(-1)!);
    // Starting at the first sample keeps an offset from arriving as a thump.
    if (this.#frames === 0) this.#filters.set([left[0]!, right[0]!]);
    this.#kernels.meter(left.byteOffset, right.byteOffset, frameCount(block), ...this.#rates);
    for (const side of [0, 1] as const) {
      this.#sampleSums[side] += sums[side]!;
      this.#offsetEnergy += sums[2 + side]!;
    }
    for (const [index, total] of this.#powers.entries()) {
      const part = { left: sums[4 * index + 4]!, right: sums[4 * index + 5]!, product: sums[4 * index + 6]! };
      addPower(total, part);
      if (index === 0) addPower(this.#moment, part);
    }
    this.#frames += frameCount(block);
  }
}
