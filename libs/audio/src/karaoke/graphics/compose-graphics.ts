import type { Syllable, TrackDetails } from '#domain';
import {
  clearPackets,
  type Colour,
  MAX_GRAPHICS_BYTES,
  PACKET_BYTES,
  PACKETS_PER_SECOND,
  PACKETS_PER_SECTOR,
  palettePackets,
  type Tile,
  TILE,
  tilePacket,
  VISIBLE,
} from './cdg-packets.ts';
import { MISSING_CHARACTER } from './font.ts';
import { type Highlight, type Picture, schedulePackets } from './packet-schedule.ts';
import { layOutText, LINE_ROWS, type TextLine } from './text-layout.ts';

export interface ComposedGraphics {
  stream: Uint8Array;
  /** How long after its time the latest part of a highlight appears. */
  lateSeconds: number;
  warnings: string[];
}

const [BACKGROUND, TEXT, TITLE, SUNG] = [0, 1, 2, 3];
// prettier-ignore
const PALETTE: Colour[] = [[0, 1, 4], [15, 15, 15], [6, 13, 15], [15, 11, 1]];
const LINES_ON_SCREEN = Math.floor(VISIBLE.rows / LINE_ROWS);
const SECONDS = {
  /** How long before it is sung a page appears, and the least that is still enough to read it. */
  lead: 4,
  shortestLead: 1,
  /** The title card is given this long if the song allows, and is left out if it cannot have the shortest. */
  card: 3,
  shortestCard: 0.8,
  /** A sung line stays this long, and a sung page that long. */
  lineLinger: 0.5,
  pageLinger: 2,
  /** After a longer pause, the lyrics start on a fresh page. */
  pause: 5,
  /** Columns that are due within this time are swept together, which bounds the packets that a sweep takes. */
  sweepStep: 1 / 25,
  noticeablyLate: 0.25,
};

const topRowFor = (lines: number): number => Math.ceil((VISIBLE.rows - lines * LINE_ROWS) / 2);
const movedDown = (tiles: Tile[], rows: number): Tile[] => tiles.map((tile) => ({ ...tile, row: tile.row + rows }));

function still(packets: Uint8Array[], earliestSeconds: number, covers: Picture[] = []): Picture {
  return { packets, earliestSeconds, highlights: [], covers };
}

function titleCard({ title = '', artist = '' }: TrackDetails, missing: Set<string>): Picture {
  const linesOf = (text: string, colour: number, most: number): { tiles: Tile[]; colour: number }[] =>
    layOutText([{ text, startSeconds: 0, endSeconds: 0 }], missing)
      .slice(0, most)
      .map(({ tiles }) => ({ tiles, colour }));
  const lines = [...linesOf(title, TITLE, 3), ...linesOf(artist, TEXT, 2)];
  const packets = lines.flatMap(({ tiles, colour }, line) =>
    movedDown(tiles, topRowFor(lines.length) + line * LINE_ROWS).map((tile) => tilePacket('tile', tile, colour)),
  );
  return still(packets, 0);
}

/** `tiles` are in the order of drawing. XOR turns a few columns of a tile at a time, where repainting would turn six. */
function sweep(tiles: Tile[], secondsAt: Float64Array): Highlight[] {
  const highlights = tiles.flatMap((tile, position) => {
    const steps: { dueSeconds: number; mask: number }[] = [];
    for (let x = 0; x < TILE.width; x++) {
      const mask = 1 << (TILE.width - 1 - x);
      if (!tile.bits.some((row) => row & mask)) continue;
      const dueSeconds = secondsAt[tile.column * TILE.width + x]!;
      const step = steps.at(-1);
      if (step && dueSeconds - step.dueSeconds < SECONDS.sweepStep) step.mask |= mask;
      else steps.push({ dueSeconds, mask });
    }
    return steps.map(({ dueSeconds, mask }) => ({
      packet: tilePacket('xorTile', { ...tile, bits: tile.bits.map((row) => row & mask) }, TEXT ^ SUNG),
      dueSeconds,
      after: position + 1,
    }));
  });
  return highlights.sort((one, other) => one.dueSeconds - other.dueSeconds);
}

/** The lines fill the screen from the top, and then each sung line gives way to the next that waits. */
function pagePictures(lines: TextLine[], shownSeconds: number): Picture[] {
  const topRow = topRowFor(Math.min(lines.length, LINES_ON_SCREEN));
  const pictures: Picture[] = [];
  for (const [position, line] of lines.entries()) {
    const old = lines[position - LINES_ON_SCREEN];
    const isRepainted = (tile: Tile): boolean =>
      line.tiles.some(({ column, row }) => column === tile.column && row === tile.row);
    const wiped = (old?.tiles ?? []).filter((tile) => !isRepainted(tile)).map((tile) => ({ ...tile, bits: [] }));
    const leftToRight = [...line.tiles, ...wiped].sort((one, other) => one.column - other.column);
    const tiles = movedDown(leftToRight, topRow + (position % LINES_ON_SCREEN) * LINE_ROWS);
    pictures.push({
      packets: tiles.map((tile) => tilePacket('tile', tile, TEXT)),
      earliestSeconds: old
        ? Math.min(old.endSeconds + SECONDS.lineLinger, line.startSeconds - SECONDS.lead)
        : shownSeconds,
      highlights: sweep(tiles, line.secondsAt),
      covers: old ? [pictures[position - LINES_ON_SCREEN]!] : [],
    });
  }
  return pictures;
}

function splitAtPauses(lines: TextLine[]): { lines: TextLine[]; startSeconds: number; endSeconds: number }[] {
  const pages: ReturnType<typeof splitAtPauses> = [];
  for (const line of lines) {
    const page = pages.at(-1);
    if (page && line.startSeconds - page.endSeconds <= SECONDS.pause) {
      page.lines.push(line);
      page.endSeconds = Math.max(page.endSeconds, line.endSeconds);
    } else {
      pages.push({ lines: [line], startSeconds: line.startSeconds, endSeconds: line.endSeconds });
    }
  }
  return pages;
}

/** A CD+G stream as long as the audio: a title card, and then the lyrics under a sweep. Without lyrics the card stays. */
export function composeGraphics(
  lyrics: Syllable[][],
  details: TrackDetails,
  durationSeconds: number,
): ComposedGraphics {
  const missing = new Set<string>();
  const warnings: string[] = [];
  const sung = lyrics.filter((line) => line[0]!.startSeconds < durationSeconds);
  if (sung.length < lyrics.length) warnings.push('The lyrics go on after the audio ends, and are cut there.');
  const pages = splitAtPauses(sung.flatMap((line) => layOutText(line, missing)));

  const firstSeconds = pages[0]?.startSeconds ?? Infinity;
  const cardSeconds = Math.max(
    firstSeconds - SECONDS.lead,
    Math.min(SECONDS.card, firstSeconds - SECONDS.shortestLead),
  );
  const hasCard = cardSeconds >= SECONDS.shortestCard;
  const pictures = [still([...palettePackets(PALETTE), ...clearPackets(BACKGROUND)], 0)];
  if (hasCard) pictures.push(titleCard(details, missing));
  else warnings.push('The singing starts too early for a title card.');
  if (hasCard && pages.length > 0) pictures.push(still(clearPackets(BACKGROUND), cardSeconds));
  for (const [position, page] of pages.entries()) {
    const lines = pagePictures(page.lines, position === 0 ? 0 : page.startSeconds - SECONDS.lead);
    pictures.push(...lines, still(clearPackets(BACKGROUND), page.endSeconds + SECONDS.pageLinger, lines));
  }

  const sectors = Math.ceil((durationSeconds * PACKETS_PER_SECOND) / PACKETS_PER_SECTOR - 1e-9);
  const slots = Math.min(sectors * PACKETS_PER_SECTOR, Math.floor(MAX_GRAPHICS_BYTES / PACKET_BYTES));
  const { stream, lateSeconds } = schedulePackets(pictures, slots);
  if (lateSeconds > SECONDS.noticeablyLate) {
    warnings.push(`The lyrics are faster than CD+G can draw: a highlight is up to ${lateSeconds.toFixed(1)} s late.`);
  }
  if (missing.size > 0) {
    warnings.push(`The font lacks ${[...missing].slice(0, 10).join(' ')}; ${MISSING_CHARACTER} is drawn instead.`);
  }
  return { stream, lateSeconds, warnings };
}
