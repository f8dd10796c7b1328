// Galmuri9 by Lee Minseo, under the SIL Open Font License 1.1, drawn at twice its size.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

export interface Glyph {
  advance: number;
  /** `x` from the pen, `y` down from the baseline. */
  pixels: [x: number, y: number][];
}

export const MISSING_CHARACTER = '□';

const GLYPH_RECORD = /DWIDTH (\d+) .*\s+BBX (\d+) (\d+) (-?\d+) (-?\d+)\s+BITMAP\s+([\dA-F\s]*?)ENDCHAR/;
const MAX_RECORD_CHARACTERS = 400;

let bdf: { text: string; offsets: Map<number, number> } | undefined;
const glyphs = new Map<string, Glyph | undefined>();

function recordOf(character: string): RegExpExecArray | null {
  if (!bdf) {
    const text = readFileSync(createRequire(import.meta.url).resolve('galmuri/dist/Galmuri9.bdf'), 'latin1');
    bdf = {
      text,
      offsets: new Map(text.matchAll(/^ENCODING (\d+)/gm).map((match) => [Number(match[1]), match.index])),
    };
  }
  const offset = bdf.offsets.get(character.codePointAt(0)!);
  return offset === undefined ? null : GLYPH_RECORD.exec(bdf.text.slice(offset, offset + MAX_RECORD_CHARACTERS));
}

/** Each pixel becomes four, and the notches of a diagonal are filled so that curves look round. */
function doubled(isSet: (x: number, y: number) => boolean, width: number, height: number): Glyph['pixels'] {
  const pixels: Glyph['pixels'] = [];
  for (let y = 0; y < 2 * height; y++) {
    for (let x = 0; x < 2 * width; x++) {
      const [column, row] = [x >> 1, y >> 1];
      const [across, down] = [column + (x % 2 ? 1 : -1), row + (y % 2 ? 1 : -1)];
      if (isSet(column, row) || (isSet(across, row) && isSet(column, down) && !isSet(across, down)))
        pixels.push([x, y]);
    }
  }
  return pixels;
}

function readGlyph(character: string): Glyph | undefined {
  const record = recordOf(character);
  if (!record) return undefined;
  const [advance = 0, width = 0, height = 0, left = 0, bottom = 0] = record.slice(1, 6).map(Number);
  const rows = record[6]!.split(/\s+/).map((hex) =>
    Number.parseInt(hex, 16)
      .toString(2)
      .padStart(4 * hex.length, '0'),
  );
  const pixels = doubled((x, y) => rows[y]?.[x] === '1', width, height);
  return { advance: 2 * advance, pixels: pixels.map(([x, y]) => [x + 2 * left, y - 2 * (bottom + height)]) };
}

/** A letter whose accented or styled form is missing is drawn plain. Undefined if the font lacks that too. */
export function glyphOf(character: string): Glyph | undefined {
  if (!glyphs.has(character)) {
    const plain = character.normalize('NFKD').replace(/\p{M}/gu, '');
    glyphs.set(character, readGlyph(character) ?? (plain.length === 1 ? readGlyph(plain) : undefined));
  }
  return glyphs.get(character);
}
