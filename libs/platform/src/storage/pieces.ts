import { open } from 'node:fs/promises';

export interface FilePiece {
  path: string;
  sizeBytes: number;
  /** The key of an object with the same bytes, from which storage can copy them. */
  storedAs?: string | undefined;
}

/** Bytes in memory, or a whole file. Several of them, end to end, make an object. */
export type Piece = Buffer | FilePiece;

const sizeOf = (piece: Piece): number => ('path' in piece ? piece.sizeBytes : piece.length);

export const totalBytesOf = (pieces: readonly Piece[]): number => pieces.reduce((sum, piece) => sum + sizeOf(piece), 0);

/** Where a stretch of the pieces is already stored, if all of it lies in one object. */
export function findStored(
  pieces: readonly Piece[],
  position: number,
  bytes: number,
): { key: string; from: number } | undefined {
  let from = position;
  for (const piece of pieces) {
    if (from >= 0 && from + bytes <= sizeOf(piece) && 'path' in piece && piece.storedAs)
      return { key: piece.storedAs, from };
    from -= sizeOf(piece);
  }
  return undefined;
}

async function readFileInto(target: Buffer, path: string, position: number): Promise<void> {
  await using file = await open(path);
  for (let filled = 0; filled < target.length;) {
    const { bytesRead } = await file.read(target, filled, target.length - filled, position + filled);
    if (bytesRead === 0) throw new Error('A file became shorter while it was stored.');
    filled += bytesRead;
  }
}

/** Fills as much of `buffer` as the pieces have from `position` on, and returns that part of it. */
export async function readPieces(pieces: readonly Piece[], position: number, buffer: Buffer): Promise<Buffer> {
  let [start, filled] = [0, 0];
  for (const piece of pieces) {
    const from = position + filled - start;
    const bytes = Math.min(sizeOf(piece) - from, buffer.length - filled);
    start += sizeOf(piece);
    if (bytes <= 0) continue;
    if ('path' in piece) await readFileInto(buffer.subarray(filled, filled + bytes), piece.path, from);
    else piece.copy(buffer, filled, from, from + bytes);
    filled += bytes;
  }
  return buffer.subarray(0, filled);
}
