export const PACKET_BYTES = 24;
export const PACKETS_PER_SECOND = 300;
export const PACKETS_PER_SECTOR = 4;
/** Over two hours. Graphics are held in memory. */
export const MAX_GRAPHICS_BYTES = 64_000_000;
/** The top two bits of each byte belong to other subchannels. */
export const GRAPHICS_BITS = 0x3f;

export const TILE = { width: 6, height: 12 } as const;
/** The tiles that every player shows. One more on each side is border. */
export const VISIBLE = { columns: 48, rows: 16 } as const;

const GRAPHICS_COMMAND = 9;
const DATA_OFFSET = 4;
const INSTRUCTIONS = {
  fillScreen: 1,
  fillBorder: 2,
  tile: 6,
  scrollAndFill: 20,
  scrollAround: 24,
  transparency: 28,
  lowColours: 30,
  highColours: 31,
  xorTile: 38,
} as const;
const KNOWN_INSTRUCTIONS = new Set<number>(Object.values(INSTRUCTIONS));

/** Four bits each. */
export type Colour = readonly [red: number, green: number, blue: number];

export interface Tile {
  /** Counted from the first visible tile. */
  column: number;
  row: number;
  /** Twelve rows of six pixels, the leftmost in the highest bit. */
  bits: number[];
}

/** Parity stays zero: players do not check it, and disc writers compute their own. */
function packet(instruction: number, data: number[]): Uint8Array {
  const bytes = new Uint8Array(PACKET_BYTES);
  bytes.set([GRAPHICS_COMMAND, instruction]);
  bytes.set(data, DATA_OFFSET);
  return bytes;
}

/** Changes nothing, yet makes a decoder give a frame. */
export const IDLE_PACKET = packet(0, []);

export function palettePackets(colours: readonly Colour[]): Uint8Array[] {
  const data = colours.flatMap(([red, green, blue]) => [(red << 2) | (green >> 2), ((green & 3) << 4) | blue]);
  return [packet(INSTRUCTIONS.lowColours, data.slice(0, 16)), packet(INSTRUCTIONS.highColours, data.slice(16))];
}

export function clearPackets(colour: number): Uint8Array[] {
  return [packet(INSTRUCTIONS.fillScreen, [colour, 0]), packet(INSTRUCTIONS.fillBorder, [colour])];
}

/** `tile` paints set bits in `colour` and the others in colour 0. `xorTile` flips set bits by `colour`. */
export function tilePacket(instruction: 'tile' | 'xorTile', { column, row, bits }: Tile, colour: number): Uint8Array {
  return packet(INSTRUCTIONS[instruction], [0, colour, row + 1, column + 1, ...bits]);
}

export function isGraphicsPacket(stream: Uint8Array, offset: number): boolean {
  return (stream[offset]! & GRAPHICS_BITS) === GRAPHICS_COMMAND;
}

/** How many packets hold a command at all, and how many of those hold a CD+G instruction. */
export function countPackets(stream: Uint8Array): { used: number; valid: number } {
  const counts = { used: 0, valid: 0 };
  for (let offset = 0; offset + PACKET_BYTES <= stream.length; offset += PACKET_BYTES) {
    if (stream[offset]! & GRAPHICS_BITS) counts.used++;
    if (isGraphicsPacket(stream, offset) && KNOWN_INSTRUCTIONS.has(stream[offset + 1]! & GRAPHICS_BITS)) counts.valid++;
  }
  return counts;
}

/** Rips carry read errors, so some nonsense is allowed. Of random bytes, one packet in 450 would pass. */
export function looksLikeGraphics(stream: Uint8Array): boolean {
  const { used, valid } = countPackets(stream);
  return valid >= used / 20;
}
