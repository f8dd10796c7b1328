// From samples to a granule's spectral lines. A row holds one value for each subband, so that vectors run across them.
import { addProduct, FLOAT, sumOfLanes, VECTOR } from '../vectors';
import { ALIAS_TANGENTS, PROTOTYPE, SHORT_BANDS } from './standard';

export const GRANULE_FRAMES = 576;
/** The lines below 16.7 kHz. At this bit rate the others would only take bits from them. */
export const LINES = 400;
/** The time steps of a subband in a granule. */
export const SLOTS = 18;

export const enum BlockType {
  Long,
  Start,
  Short,
  Stop,
}

const TAPS = 512;
const HISTORY_FRAMES = TAPS - 32;
/** Of the 32. The rest lie above the kept lines. */
const SUBBANDS = 24;
/** The spare vector lets the alias butterflies reach one subband further. */
const ROW = SUBBANDS * FLOAT + VECTOR;
const GRANULE = SLOTS * ROW;

const analysisWindow = memory.data(TAPS * 4, 16);
const modulation = memory.data(32 * ROW, 16);
const blockWindows = memory.data(4 * 36 * 4, 16);
const longCosines = memory.data(18 * 18 * 4, 16);
const shortCosines = memory.data(6 * 12 * 4, 16);
const butterflies = memory.data(8 * 2 * 4, 16);
/** For long and for short blocks, where in `spectrum` each line of the bitstream is. */
const lineOffsets = memory.data(2 * LINES * 2, 16);

const windowedSlots = memory.data(SLOTS * 64 * FLOAT, 16);
const folded = memory.data(GRANULE, 16);
/** One more row stays zero. */
const spectrum = memory.data(GRANULE + ROW, 16);

function setFloat(table: usize, index: i32, value: f64): void {
  store<f32>(table + index * FLOAT, <f32>value);
}

function blockWindow(type: BlockType, slot: i32): f64 {
  if (type == BlockType.Stop) return blockWindow(BlockType.Start, 35 - slot);
  if (type == BlockType.Long || slot < 18) return Math.sin((Math.PI / 36) * (slot + 0.5));
  return slot < 24 ? 1 : slot < 30 ? Math.sin((Math.PI / 12) * (slot - 17.5)) : 0;
}

function prepareSubbandTables(): void {
  for (let age = 0; age < TAPS; age++) {
    const weight = <f64>PROTOTYPE[min(age, TAPS - age)] / <f64>(1 << 21);
    setFloat(analysisWindow, TAPS - 1 - age, age & 64 ? -weight : weight);
  }
  for (let term = 0; term < 32; term++) {
    for (let subband = 0; subband < SUBBANDS; subband++) {
      setFloat(modulation + term * ROW, subband, Math.cos((Math.PI / 64) * (2 * subband + 1) * term));
    }
  }
}

function prepareBlockTables(): void {
  for (let index = 0; index < 4 * 36; index++) setFloat(blockWindows, index, blockWindow(index / 36, index % 36));
  for (let index = 0; index < 18 * 18; index++) {
    const slot = index % 18 < 9 ? index % 18 : (index % 18) + 9;
    setFloat(longCosines, index, Math.cos((Math.PI / 72) * (2 * slot + 19) * (2 * (index / 18) + 1)) / 9);
  }
  for (let index = 0; index < 6 * 12; index++) {
    const cosine = Math.cos((Math.PI / 24) * (2 * (index % 12) + 7) * (2 * (index / 12) + 1));
    setFloat(shortCosines, index, (Math.sin((Math.PI / 12) * ((index % 12) + 0.5)) * cosine) / 3);
  }
  for (let index = 0; index < 8; index++) {
    const angle = Math.atan(ALIAS_TANGENTS[index]);
    setFloat(butterflies, 2 * index, Math.cos(angle));
    setFloat(butterflies, 2 * index + 1, Math.sin(angle));
  }
}

function prepareLineOffsets(): void {
  let at = lineOffsets;
  for (let line = 0; line < LINES; line++, at += 2) store<u16>(at, (line % 18) * ROW + (line / 18) * FLOAT);
  // A short block is sent band by band, and within a band window by window. Its last band is left empty.
  for (let band = 0; band < SHORT_BANDS.length - 2; band++) {
    for (let window = 0; window < 3; window++) {
      for (let line = SHORT_BANDS[band]; line < SHORT_BANDS[band + 1]; line++, at += 2) {
        store<u16>(at, (6 * window + (line % 6)) * ROW + (line / 6) * FLOAT);
      }
    }
  }
  for (; at < lineOffsets + 2 * LINES * 2; at += 2) store<u16>(at, GRANULE);
}

prepareSubbandTables();
prepareBlockTables();
prepareLineOffsets();

/** The sum of `count` rows, each times its weight. Every transform here is made of this. */
function mixRows(target: usize, rows: usize, weights: usize, count: i32): void {
  let first = f32x4.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  let fifth = first;
  let sixth = first;
  for (const end = weights + count * FLOAT; weights < end; weights += FLOAT, rows += ROW) {
    const weight = v128.load32_splat(weights);
    first = addProduct(first, weight, v128.load(rows));
    second = addProduct(second, weight, v128.load(rows, 16));
    third = addProduct(third, weight, v128.load(rows, 32));
    fourth = addProduct(fourth, weight, v128.load(rows, 48));
    fifth = addProduct(fifth, weight, v128.load(rows, 64));
    sixth = addProduct(sixth, weight, v128.load(rows, 80));
  }
  v128.store(target, first);
  v128.store(target, second, 16);
  v128.store(target, third, 32);
  v128.store(target, fourth, 48);
  v128.store(target, fifth, 64);
  v128.store(target, sixth, 80);
}

/** For each slot, its 512 samples under the window, as 64 sums of eight. The weights stay in registers. */
function windowSlots(samples: usize): void {
  for (let at = 0; at < 64 * FLOAT; at += VECTOR) {
    const weights = analysisWindow + at;
    const first = v128.load(weights);
    const second = v128.load(weights, 256);
    const third = v128.load(weights, 512);
    const fourth = v128.load(weights, 768);
    const fifth = v128.load(weights, 1024);
    const sixth = v128.load(weights, 1280);
    const seventh = v128.load(weights, 1536);
    const eighth = v128.load(weights, 1792);
    let target = windowedSlots + at;
    for (
      let from = samples + at;
      from < samples + at + GRANULE_FRAMES * FLOAT;
      from += 32 * FLOAT, target += 64 * FLOAT
    ) {
      let sum = addProduct(f32x4.mul(v128.load(from), first), v128.load(from, 256), second);
      sum = addProduct(addProduct(sum, v128.load(from, 512), third), v128.load(from, 768), fourth);
      sum = addProduct(addProduct(sum, v128.load(from, 1024), fifth), v128.load(from, 1280), sixth);
      v128.store(target, addProduct(addProduct(sum, v128.load(from, 1536), seventh), v128.load(from, 1792), eighth));
    }
  }
}

/** One time step of every subband. */
function splitSlot(target: usize, windowed: usize): void {
  // The 64 cosines are even about value 47 and odd about value 15, which leaves 32 terms.
  store<f32>(folded, load<f32>(windowed + 47 * FLOAT));
  for (let at = 0; at < 16 * FLOAT; at += VECTOR) {
    const upper = reversed(v128.load(windowed + 43 * FLOAT - at));
    v128.store(folded + FLOAT + at, f32x4.add(upper, v128.load(windowed + 48 * FLOAT + at)));
    const lower = reversed(v128.load(windowed + 27 * FLOAT - at));
    v128.store(folded + 17 * FLOAT + at, f32x4.sub(lower, v128.load(windowed + at)));
  }
  mixRows(target, modulation, folded, 32);
}

function reversed(vector: v128): v128 {
  return v128.shuffle<f32>(vector, vector, 3, 2, 1, 0);
}

function transformLong(rows: usize, type: BlockType): void {
  const window = blockWindows + type * 36 * FLOAT;
  // The cosines are odd within the first 18 slots and even within the last.
  for (let term = 0; term < 18; term++) {
    const slot = term < 9 ? term : term + 9;
    const mirror = (term < 9 ? 17 : 53) - slot;
    const weight = v128.load32_splat(window + slot * FLOAT);
    const mirrorWeight = f32x4.splat(load<f32>(window + mirror * FLOAT) * (term < 9 ? -1 : 1));
    for (let at = 0; at < SUBBANDS * FLOAT; at += VECTOR) {
      const near = f32x4.mul(weight, v128.load(rows + slot * ROW + at));
      v128.store(folded + term * ROW + at, addProduct(near, mirrorWeight, v128.load(rows + mirror * ROW + at)));
    }
  }
  for (let line = 0; line < 18; line++) mixRows(spectrum + line * ROW, folded, longCosines + line * 18 * FLOAT, 18);

  for (let index = 0; index < 8; index++) {
    const cosine = v128.load32_splat(butterflies + 2 * index * FLOAT);
    const sine = v128.load32_splat(butterflies + 2 * index * FLOAT, 4);
    const below = spectrum + (17 - index) * ROW;
    const above = spectrum + index * ROW + FLOAT;
    store<f32>(above + (SUBBANDS - 1) * FLOAT, 0);
    for (let at = 0; at < SUBBANDS * FLOAT; at += VECTOR) {
      const low = v128.load(below + at);
      const high = v128.load(above + at);
      v128.store(below + at, addProduct(f32x4.mul(low, cosine), high, sine));
      v128.store(above + at, f32x4.sub(f32x4.mul(high, cosine), f32x4.mul(low, sine)));
    }
  }
}

function transformShort(rows: usize): void {
  for (let row = 0; row < 18; row++) {
    mixRows(spectrum + row * ROW, rows + (6 + 6 * (row / 6)) * ROW, shortCosines + (row % 6) * 12 * FLOAT, 12);
  }
}

/** One channel. It holds three granules: the two that the next block covers, and one to look ahead in. */
export class FilterBank {
  private readonly samples: usize = heap.alloc((HISTORY_FRAMES + GRANULE_FRAMES) * FLOAT);
  private readonly rows: usize = heap.alloc(3 * GRANULE);

  /** Where the next granule's samples go. */
  get inlet(): usize {
    return this.samples + HISTORY_FRAMES * FLOAT;
  }

  advance(): void {
    memory.copy(this.rows, this.rows + GRANULE, 2 * GRANULE);
    windowSlots(this.samples);
    for (let slot = 0; slot < SLOTS; slot++) {
      const row = this.rows + 2 * GRANULE + slot * ROW;
      splitSlot(row, windowedSlots + slot * 64 * FLOAT);
      if (slot % 2 == 0) continue;
      // The spectrum of every other subband is upside down.
      for (let at = row; at < row + SUBBANDS * FLOAT; at += VECTOR) {
        v128.store(at, f32x4.mul(v128.load(at), f32x4(1, -1, 1, -1)));
      }
    }
    memory.copy(this.samples, this.samples + GRANULE_FRAMES * FLOAT, HISTORY_FRAMES * FLOAT);
  }

  /** The energy above 1.5 kHz in one of the held slots. */
  trebleEnergy(slot: i32): f32 {
    const row = this.rows + slot * ROW;
    let sums = f32x4.splat(0);
    for (let at = row + 2 * FLOAT; at < row + 22 * FLOAT; at += VECTOR) {
      sums = addProduct(sums, v128.load(at), v128.load(at));
    }
    return sumOfLanes(sums);
  }

  transform(type: BlockType, lines: usize): void {
    if (type == BlockType.Short) transformShort(this.rows);
    else transformLong(this.rows, type);
    const offsets = lineOffsets + (type == BlockType.Short ? 2 * LINES : 0);
    for (let line = 0; line < LINES; line++) {
      store<f32>(lines + line * FLOAT, load<f32>(spectrum + load<u16>(offsets + 2 * line)));
    }
  }
}
