// Chooses among the standard's code tables, and writes with them. Magnitudes are 16-bit integers.
import { FLOAT, VECTOR } from '../vectors';
import { BitWriter } from './bit-writer';
import { ESCAPE_BITS, PAIR_TABLES, QUAD_CODES, QUAD_LENGTHS } from './standard';

const ESCAPE = 15;
export const MAX_MAGNITUDE = ESCAPE + (1 << 13) - 1;

/** The tables that compete for a region, three to a group, and the group for each largest magnitude up to an escape. */
const GROUPS: StaticArray<u8> = [1, 1, 1, 2, 3, 3, 5, 6, 6, 7, 9, 9, 10, 11, 12, 13, 15, 15, 16, 24, 24];
const GROUP_OF_MAGNITUDE: StaticArray<u8> = [0, 0, 1, 2, 3, 3, 4, 4, 5, 5, 5, 5, 5, 5, 5, 5, 6];

/** By table number and pair: the code above its length, in the low byte. */
const pairCodes = memory.data(25 * 256 * 4, 16);
/** By group and pair, four counts of 16 bits that one addition sums: the bits under each table, then the escapes. */
const pairCosts = memory.data(7 * 256 * 8, 16);
/** The same for quads, under their two tables. */
const quadCosts = memory.data(16 * 4, 16);
const tailMasks = memory.data<i16>([-1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0]);

function prepareTables(): void {
  for (let index = 0; index < PAIR_TABLES.length; index++) {
    const table = PAIR_TABLES[index];
    for (let entry = 0; entry < table.codes.length; entry++) {
      const pair = 16 * (entry / table.size) + (entry % table.size);
      store<u32>(pairCodes + (256 * table.number + pair) * 4, ((<u32>table.codes[entry]) << 8) | table.lengths[entry]);
    }
  }
  for (let index = 0; index < 7 * 256; index++) {
    const first = (index >> 4) & 15;
    const second = index & 15;
    for (let member = 0; member < 3; member++) {
      const length = load<u8>(pairCodes + (256 * <i32>GROUPS[3 * (index >> 8) + member] + (index & 255)) * 4);
      store<u16>(pairCosts + index * 8 + member * 2, <i32>length + <i32>(first > 0) + <i32>(second > 0));
    }
    store<u16>(pairCosts + index * 8, <i32>(first == ESCAPE) + <i32>(second == ESCAPE), 6);
  }
  for (let quad = 0; quad < 16; quad++) {
    store<u32>(quadCosts + quad * 4, (<i32>QUAD_LENGTHS[quad] + popcnt(quad)) | ((4 + popcnt(quad)) << 16));
  }
}

prepareTables();

/** A choice of table above the bits that it takes, so that the cheaper of two choices is the smaller number. */
export type Choice = i32;

function choice(table: i32, bits: i32): Choice {
  return (bits << 5) | table;
}

export function tableOf(chosen: Choice): i32 {
  return chosen & 31;
}

export function bitsOf(chosen: Choice): i32 {
  return chosen >> 5;
}

function escapeBitsOf(table: i32): i32 {
  return table < 16 ? 0 : ESCAPE_BITS[table - 16];
}

function largestMagnitude(from: usize, to: usize): i32 {
  let largest = i16x8.splat(0);
  for (; from + VECTOR <= to; from += VECTOR) largest = i16x8.max_s(largest, v128.load(from));
  largest = i16x8.max_s(largest, v128.and(v128.load(from), v128.load(tailMasks + VECTOR - (to - from))));
  largest = i16x8.max_s(largest, v128.shuffle<i32>(largest, largest, 2, 3, 0, 1));
  largest = i16x8.max_s(largest, v128.shuffle<i32>(largest, largest, 1, 0, 3, 2));
  return max<i32>(i16x8.extract_lane_s(largest, 0), i16x8.extract_lane_s(largest, 1));
}

/** Four pairs as places in a table, times 8. */
export function pairPlaces(magnitudes: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.min_s(magnitudes, i16x8.splat(<i16>ESCAPE)), i16x8(128, 8, 128, 8, 128, 8, 128, 8));
}

/** For the lines from `from` to `to`, given also as `pairPlaces`. */
export function choosePairTable(magnitudes: usize, places: usize, from: i32, to: i32): Choice {
  const largest = largestMagnitude(magnitudes + 2 * from, magnitudes + 2 * to);
  if (largest == 0) return choice(0, 0);
  const group: i32 = GROUP_OF_MAGNITUDE[min(largest, ESCAPE + 1)];
  const costs = pairCosts + group * 256 * 8;
  let sums: u64 = 0;
  for (let at = places + 2 * from; at < places + 2 * to; at += 4) sums += load<u64>(costs + load<u32>(at));

  let best = i32.MAX_VALUE;
  for (let member = 0; member < 3; member++) {
    let table: i32 = GROUPS[3 * group + member];
    while (largest >= ESCAPE + (1 << escapeBitsOf(table))) table++;
    const bits = <i32>((sums >> (16 * member)) & 0xffff) + <i32>(sums >> 48) * escapeBitsOf(table);
    best = min(best, choice(table, bits));
  }
  return best;
}

export function isQuad(magnitudes: usize): bool {
  return (load<u64>(magnitudes) & 0xfffe_fffe_fffe_fffe) == 0;
}

/** The multiplication gathers the four bits in the top word. */
function quadAt(magnitudes: usize): i32 {
  return <i32>((load<u64>(magnitudes) * 0x0008_0004_0002_0001) >> 48);
}

export function chooseQuadTable(magnitudes: usize, from: i32, to: i32): Choice {
  let sums = 0;
  for (let line = from; line < to; line += 4) sums += load<i32>(quadCosts + 4 * quadAt(magnitudes + 2 * line));
  return min(choice(0, sums & 0xffff), choice(1, sums >> 16));
}

/** `code`, followed by the line's sign if its magnitude is not zero. */
function withSign(code: u32, magnitude: i32, line: usize): u32 {
  const bits = <u32>(magnitude != 0);
  return (code << bits) | ((load<u32>(line) >> 31) & bits);
}

export function writePairs(writer: BitWriter, table: i32, magnitudes: usize, lines: usize, from: i32, to: i32): void {
  if (table == 0) return;
  const codes = pairCodes + 256 * 4 * (table < 16 ? table : table & 24);
  const escapeBits = escapeBitsOf(table);
  for (let line = from; line < to; line += 2) {
    const first: i32 = load<u16>(magnitudes + 2 * line);
    const second: i32 = load<u16>(magnitudes + 2 * line, 2);
    const signs = lines + line * FLOAT;
    if (first < ESCAPE && second < ESCAPE) {
      const entry = load<u32>(codes + 4 * (16 * first + second));
      const code = withSign(withSign(entry >> 8, first, signs), second, signs + FLOAT);
      inline.always(writer.put(code, (entry & 255) + <i32>(first != 0) + <i32>(second != 0)));
    } else {
      const entry = load<u32>(codes + 4 * (16 * min(first, ESCAPE) + min(second, ESCAPE)));
      writer.put(entry >> 8, entry & 255);
      writeExcess(writer, first, signs, escapeBits);
      writeExcess(writer, second, signs + FLOAT, escapeBits);
    }
  }
}

function writeExcess(writer: BitWriter, magnitude: i32, line: usize, escapeBits: i32): void {
  const bits = (magnitude < ESCAPE ? 0 : escapeBits) + <i32>(magnitude != 0);
  writer.put(withSign(max(magnitude - ESCAPE, 0), magnitude, line), bits);
}

export function writeQuads(writer: BitWriter, table: i32, magnitudes: usize, lines: usize, from: i32, to: i32): void {
  for (let line = from; line < to; line += 4) {
    const quad = quadAt(magnitudes + 2 * line);
    let code: u32 = table == 0 ? QUAD_CODES[quad] : 15 - quad;
    for (let index = 0; index < 4; index++) code = withSign(code, quad & (8 >> index), lines + (line + index) * FLOAT);
    writer.put(code, load<u16>(quadCosts + 4 * quad + 2 * table));
  }
}
