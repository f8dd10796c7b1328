import { addProduct, FLOAT, maxOfLanes, VECTOR } from '../vectors';
import { BitWriter } from './bit-writer';
import { BlockType, LINES } from './filter-bank';
import {
  bitsOf,
  Choice,
  choosePairTable,
  chooseQuadTable,
  isQuad,
  MAX_MAGNITUDE,
  pairPlaces,
  tableOf,
  writePairs,
  writeQuads,
} from './huffman';
import { LONG_BANDS } from './standard';

/** The gain at which a step is 1. Each unit is 1.5 dB. */
const UNIT_GAIN = 210;
/** Steps of -150 dB. */
const MIN_GAIN = 110;
const MAX_GAIN = 255;
/** The standard's rounding, which leans to zero, for an operation that rounds to the nearest. */
const ROUNDING_BIAS: f32 = -0.0946;
/** Adding it leaves a float's nearest integer in its low bits. */
const ROUNDER: f32 = <f32>(3 << 22);
/** A magnitude grows by 2^(3/16) for each unit of gain, and so its code by as many bits. */
const BITS_PER_UNIT: f32 = 3.0 / 16;
/** Every block but a plain long one has two regions, which meet here. */
const SWITCHED_REGION_LINES = 36;

const places = memory.data(2 * LINES, 16);

/** One channel's lines at one gain: pairs in up to three regions, then quads, then zeros. */
class Quantized {
  readonly magnitudes: usize = heap.alloc(2 * LINES + VECTOR);
  gain: i32 = 0;
  bits: i32 = 0;
  firstBands: i32 = 0;
  secondBands: i32 = 0;
  firstEnd: i32 = 0;
  secondEnd: i32 = 0;
  pairsEnd: i32 = 0;
  quadsEnd: i32 = 0;
  first: Choice = 0;
  second: Choice = 0;
  third: Choice = 0;
  quads: Choice = 0;

  fill(levels: usize, gain: i32, type: BlockType): void {
    const magnitudes = this.magnitudes;
    const scale = f32x4.splat(scaleOf(gain));
    for (let at = 0; at < 2 * LINES; at += VECTOR) {
      const eight = i16x8.narrow_i32x4_s(
        round(v128.load(levels + 2 * at), scale),
        round(v128.load(levels + 2 * at, 16), scale),
      );
      v128.store(magnitudes + at, eight);
      v128.store(places + at, pairPlaces(eight));
    }
    this.gain = gain;
    this.divide(type);
    this.first = choosePairTable(magnitudes, places, 0, this.firstEnd);
    this.second = choosePairTable(magnitudes, places, this.firstEnd, this.secondEnd);
    this.third = choosePairTable(magnitudes, places, this.secondEnd, this.pairsEnd);
    this.quads = chooseQuadTable(magnitudes, this.pairsEnd, this.quadsEnd);
    this.bits = bitsOf(this.first) + bitsOf(this.second) + bitsOf(this.third) + bitsOf(this.quads);
  }

  private divide(type: BlockType): void {
    const magnitudes = this.magnitudes;
    let end = LINES;
    while (end > 0 && !v128.any_true(v128.load(magnitudes + 2 * end - VECTOR))) end -= 8;
    while (end > 0 && load<u32>(magnitudes + 2 * end - 4) == 0) end -= 2;
    this.quadsEnd = end;
    while (end >= 4 && isQuad(magnitudes + 2 * (end - 4))) end -= 4;
    this.pairsEnd = end;

    let bands = 0;
    while (LONG_BANDS[bands] < end) bands++;
    this.firstBands = max(1, (2 * bands) / 5);
    this.secondBands = max(1, (3 * bands) / 8);
    const isLong = type == BlockType.Long;
    this.firstEnd = min(end, isLong ? LONG_BANDS[this.firstBands] : SWITCHED_REGION_LINES);
    this.secondEnd = isLong ? min(end, LONG_BANDS[this.firstBands + this.secondBands]) : end;
  }
}

const SCALES = new StaticArray<f32>(MAX_GAIN + 1);
for (let gain = 0; gain <= MAX_GAIN; gain++) SCALES[gain] = <f32>Math.pow(2, <f64>BITS_PER_UNIT * (UNIT_GAIN - gain));

function scaleOf(gain: i32): f32 {
  return SCALES[gain];
}

function round(levels: v128, scale: v128): v128 {
  const rounder = f32x4.splat(ROUNDER);
  return i32x4.sub(f32x4.add(addProduct(f32x4.splat(ROUNDING_BIAS), levels, scale), rounder), rounder);
}

/** One channel of a granule. */
class Channel {
  readonly lines: usize = heap.alloc(LINES * FLOAT);
  /** The lines' magnitudes to the power of 3/4, which is what is rounded. */
  readonly levels: usize = heap.alloc(LINES * FLOAT);
  kept: Quantized = new Quantized();
  trial: Quantized = new Quantized();

  /** Returns the highest level. */
  findLevels(): f32 {
    let highest = f32x4.splat(0);
    for (let at = 0; at < LINES * FLOAT; at += VECTOR) {
      const root = f32x4.sqrt(f32x4.abs(v128.load(this.lines + at)));
      const levels = f32x4.mul(root, f32x4.sqrt(root));
      v128.store(this.levels + at, levels);
      highest = f32x4.pmax(highest, levels);
    }
    return maxOfLanes(highest);
  }

  keepTrial(): void {
    const kept = this.kept;
    this.kept = this.trial;
    this.trial = kept;
  }
}

/** Half a frame. Its channels share one step, with no scale factors: the power law alone shapes the noise. */
export class Granule {
  type: BlockType = BlockType.Long;
  private readonly channels: StaticArray<Channel>;

  constructor(channelCount: i32) {
    const channels = new StaticArray<Channel>(channelCount);
    for (let index = 0; index < channelCount; index++) channels[index] = new Channel();
    this.channels = channels;
  }

  linesOf(channel: i32): usize {
    return this.channels[channel].lines;
  }

  get gain(): i32 {
    return this.channels[0].kept.gain;
  }

  /** Finds a fine step that fits the budget, starting from `gain`, and returns the bits taken. */
  quantize(budget: i32, gain: i32): i32 {
    const channels = this.channels;
    let highest: f32 = 0;
    for (let index = 0; index < channels.length; index++) highest = max(highest, channels[index].findLevels());
    let tooFine = MIN_GAIN - 1;
    if (highest > 0)
      tooFine = max(tooFine, UNIT_GAIN + <i32>Mathf.ceil(Mathf.log2(highest / <f32>MAX_MAGNITUDE) / BITS_PER_UNIT) - 1);
    let fits = MAX_GAIN + 1;
    let taken = 0;
    while (fits - tooFine > 1) {
      gain = min(max(gain, tooFine + 1), fits - 1);
      let bits = 0;
      let codedLines = 0;
      for (let index = 0; index < channels.length; index++) {
        const trial = channels[index].trial;
        trial.fill(channels[index].levels, gain, this.type);
        bits += trial.bits;
        codedLines += trial.quadsEnd;
      }
      const units = <f32>(bits - budget) / (BITS_PER_UNIT * <f32>max(min(codedLines, bits / 2), 128));
      if (bits > budget) {
        tooFine = gain;
      } else {
        fits = gain;
        taken = bits;
        for (let index = 0; index < channels.length; index++) channels[index].keepTrial();
        // A finer step is not worth trying.
        if (units > -0.75) break;
      }
      gain += <i32>Mathf.ceil(units);
    }
    return taken;
  }

  writeSideInformation(writer: BitWriter): void {
    for (let index = 0; index < this.channels.length; index++) {
      const kept = this.channels[index].kept;
      writer.put(kept.bits, 12);
      writer.put(kept.pairsEnd / 2, 9);
      writer.put(kept.gain, 8);
      // No bits for scale factors.
      writer.put(0, 4);
      const tables = (tableOf(kept.first) << 5) | tableOf(kept.second);
      writer.put(<u32>(this.type != BlockType.Long), 1);
      if (this.type == BlockType.Long) {
        writer.put((tables << 5) | tableOf(kept.third), 15);
        writer.put(kept.firstBands - 1, 4);
        writer.put(kept.secondBands - 1, 3);
      } else {
        // Not a mixed block, and no gains for single windows.
        writer.put(this.type << 1, 3);
        writer.put(tables << 9, 19);
      }
      writer.put(tableOf(kept.quads), 3);
    }
  }

  writeLines(writer: BitWriter): void {
    for (let index = 0; index < this.channels.length; index++) {
      const lines = this.channels[index].lines;
      const kept = this.channels[index].kept;
      writePairs(writer, tableOf(kept.first), kept.magnitudes, lines, 0, kept.firstEnd);
      writePairs(writer, tableOf(kept.second), kept.magnitudes, lines, kept.firstEnd, kept.secondEnd);
      writePairs(writer, tableOf(kept.third), kept.magnitudes, lines, kept.secondEnd, kept.pairsEnd);
      writeQuads(writer, tableOf(kept.quads), kept.magnitudes, lines, kept.pairsEnd, kept.quadsEnd);
    }
  }
}
