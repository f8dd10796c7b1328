import type { FileHandle } from 'node:fs/promises';
import { readAt } from './bytes.ts';

export interface Chunk {
  id: string;
  body: Buffer;
}

// prettier-ignore
const WANTED = new Set([
  'ds64', 'bext', 'iXML', 'cue ', 'smpl', 'inst', 'acid', 'LIST', 'list', 'id3 ', 'ID3 ', 'MARK', 'NAME', 'AUTH', '(c) ', 'ANNO',
]);
const MAX_CHUNKS = 1_000;
const MAX_TEXT_CHUNK_BYTES = 2_000_000;
export const MAX_TAG_BYTES = 48_000_000;
const SIZE_IS_IN_DS64 = 0xffff_ffff;

const isId = (bytes: Buffer, at: number): boolean => /^[(\w][ -~]{3}$/.test(bytes.toString('latin1', at, at + 4));

/** Whether a file that opens so is WAV, RF64, Wave64 or AIFF. */
export const isChunked = (opening: string): boolean => /^((RIFF|RF64|BW64).{4}WAVE|riff|FORM.{4}AIF)/s.test(opening);

/** The chunks of such a file that hold metadata, wherever they lie. The samples are not read. */
export async function readChunks(file: FileHandle, start: number, opening: string): Promise<Chunk[]> {
  const isWave64 = opening.startsWith('riff');
  const headerBytes = isWave64 ? 24 : 8;
  const { size: fileBytes } = await file.stat();
  const chunks: Chunk[] = [];
  let budget = MAX_TAG_BYTES;
  let at = start + (isWave64 ? 40 : 12);
  for (let count = 0; count < MAX_CHUNKS && at + headerBytes <= fileBytes; count++) {
    const header = await readAt(file, at, headerBytes);
    const id = header.toString('latin1', 0, 4);
    let size = opening.startsWith('FORM') ? header.readUInt32BE(4) : header.readUInt32LE(4);
    if (isWave64) size = Math.max(Number(header.readBigUInt64LE(16)) - headerBytes, 0);
    const sizes = id === 'data' && size === SIZE_IS_IN_DS64 && chunks.find((chunk) => chunk.id === 'ds64')?.body;
    if (sizes && sizes.length >= 16) size = Number(sizes.readBigUInt64LE(8));
    at += headerBytes;
    if (WANTED.has(id) && size <= Math.min(budget, /^id3/i.test(id) ? Infinity : MAX_TEXT_CHUNK_BYTES)) {
      chunks.push({ id, body: await readAt(file, at, size) });
      budget -= size;
    }
    at += size;
    if (isWave64) at += (8 - (size % 8)) % 8;
    // Not every writer pads a chunk of odd length.
    else if (size % 2 === 1 && at < fileBytes && !isId(await readAt(file, at, 4), 0)) at++;
  }
  return chunks;
}

/** The entries of the `LIST` chunks of one type. */
export function listEntries(chunks: Chunk[], type: 'INFO' | 'adtl'): Chunk[] {
  return chunks.flatMap(({ id, body: list }) => {
    if (id.toUpperCase() !== 'LIST' || list.toString('latin1', 0, 4) !== type) return [];
    const entries: Chunk[] = [];
    for (let at = 4; at + 8 <= list.length;) {
      const end = at + 8 + list.readUInt32LE(at + 4);
      entries.push({ id: list.toString('latin1', at, at + 4), body: list.subarray(at + 8, end) });
      at = (end - at) % 2 === 1 && !isId(list, end) ? end + 1 : end;
    }
    return entries;
  });
}
