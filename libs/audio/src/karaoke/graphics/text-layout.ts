import type { Syllable } from '#domain';
import { type Tile, TILE, VISIBLE } from './cdg-packets.ts';
import { type Glyph, glyphOf, MISSING_CHARACTER } from './font.ts';

/** Two tiles above the baseline, and one for descenders and the space between lines. */
export const LINE_ROWS = 3;
const BASELINE = 2 * TILE.height;
const LINE_WIDTH = VISIBLE.columns * TILE.width;

interface Letter {
  character: string;
  glyph: Glyph;
  startSeconds: number;
  endSeconds: number;
}

/** One centred line of the screen. */
export interface TextLine {
  /** Those with ink, from left to right. Rows count from the line's top. */
  tiles: Tile[];
  /** When the sweep reaches each column of pixels. */
  secondsAt: Float64Array;
  startSeconds: number;
  endSeconds: number;
}

const widthOf = (letters: Letter[]): number => letters.reduce((sum, { glyph }) => sum + glyph.advance, 0);

/** Shares each syllable's time among its letters by their width. Spaces at its end take none. */
function lettersOf(syllable: Syllable, missing: Set<string>): Letter[] {
  const { text, startSeconds, endSeconds } = syllable;
  const letters = Array.from(text.replace(/\p{M}/gu, ''), (character) => {
    if (!glyphOf(character)) missing.add(character);
    return { character, glyph: glyphOf(character) ?? glyphOf(MISSING_CHARACTER)!, startSeconds, endSeconds };
  });
  const sungWidth = widthOf(letters.slice(0, letters.findLastIndex(({ character }) => character !== ' ') + 1)) || 1;
  let x = 0;
  const now = (): number => startSeconds + (endSeconds - startSeconds) * Math.min(x / sungWidth, 1);
  for (const letter of letters) {
    letter.startSeconds = now();
    x += letter.glyph.advance;
    letter.endSeconds = now();
  }
  return letters;
}

/** Fills lines up to `width`, breaking at spaces, and inside a word only if it is wider than the screen. */
function wrap(letters: Letter[], width: number): Letter[][] {
  const words: Letter[][] = [[]];
  for (const letter of letters) {
    if (letter.character === ' ') words.push([letter]);
    else words.at(-1)!.push(letter);
  }
  const pieces = words.flatMap((word) => (widthOf(word) > LINE_WIDTH ? word.map((letter) => [letter]) : [word]));
  const lines: Letter[][] = [];
  for (const piece of pieces) {
    const line = lines.at(-1);
    if (line && widthOf(line) + widthOf(piece) <= width) line.push(...piece);
    else lines.push(piece.filter(({ character }) => character !== ' '));
  }
  return lines.filter((line) => line.length > 0);
}

/** As few lines as possible, and then as even as possible. */
function wrapEvenly(letters: Letter[]): Letter[][] {
  const fewest = wrap(letters, LINE_WIDTH);
  for (let width = Math.floor(widthOf(letters) / fewest.length); fewest.length > 1 && width < LINE_WIDTH; width += 12) {
    const even = wrap(letters, width);
    if (even.length === fewest.length) return even;
  }
  return fewest;
}

function drawLine(letters: Letter[]): TextLine {
  const tiles = Array.from({ length: VISIBLE.columns * LINE_ROWS }, (_, at) => ({
    column: Math.floor(at / LINE_ROWS),
    row: at % LINE_ROWS,
    bits: Array<number>(TILE.height).fill(0),
  }));
  const startSeconds = letters[0]!.startSeconds;
  const secondsAt = new Float64Array(LINE_WIDTH).fill(startSeconds);
  let pen = Math.floor((LINE_WIDTH - widthOf(letters)) / 2);
  for (const { glyph, startSeconds: from, endSeconds: to } of letters) {
    // A capital under two accents is taller than the line, and sinks into the room for descenders.
    const baseline = Math.max(BASELINE, ...glyph.pixels.map(([, y]) => -y));
    for (const [dx, dy] of glyph.pixels) {
      const [x, y] = [pen + dx, baseline + dy];
      if (x < 0 || x >= LINE_WIDTH || y >= LINE_ROWS * TILE.height) continue;
      const tile = tiles[Math.floor(x / TILE.width) * LINE_ROWS + Math.floor(y / TILE.height)]!;
      tile.bits[y % TILE.height]! |= 1 << (TILE.width - 1 - (x % TILE.width));
    }
    for (let dx = 0; dx < glyph.advance; dx++) secondsAt[pen + dx] = from + ((to - from) * dx) / glyph.advance;
    pen += glyph.advance;
  }
  const endSeconds = letters.at(-1)!.endSeconds;
  secondsAt.fill(endSeconds, pen);
  return { tiles: tiles.filter(({ bits }) => bits.some(Boolean)), secondsAt, startSeconds, endSeconds };
}

/** Sets one line of lyrics on as many lines of the screen as it needs. Characters without a glyph go to `missing`. */
export function layOutText(syllables: Syllable[], missing: Set<string>): TextLine[] {
  return wrapEvenly(syllables.flatMap((syllable) => lettersOf(syllable, missing))).map(drawLine);
}
