import { open } from 'node:fs/promises';
import { noteProgress } from '../processes/progress.ts';
import { readAt, writeAt } from './bytes.ts';
import { type Box, box, boxesIn, findBox } from './mp4-boxes.ts';
import { editFromWholePicture, timescaleOf } from './mp4-edit-list.ts';

const ON_THE_WAY_TO_OFFSETS = new Set(['trak', 'mdia', 'minf', 'stbl']);
const MOVE_BYTES = 4 << 20;
const MAX_32_BIT_OFFSET = 0xffff_ffff;

export interface MovieChanges {
  /** Replaces the movie's `udta`. */
  userData: Buffer;
  /** For tracks that are parts of a whole, not alternatives: only the first plays in an ordinary player. */
  onlyFirstTrackPlays?: boolean;
  signal?: AbortSignal | undefined;
}

function movedOffsets(table: Buffer, wasWide: boolean, shift: number, wide: boolean): Buffer {
  const count = table.readUInt32BE(4);
  const moved = Buffer.concat([table.subarray(0, 8)], 8 + count * (wide ? 8 : 4));
  for (let index = 0; index < count; index++) {
    const offset = shift + (wasWide ? Number(table.readBigUInt64BE(8 + 8 * index)) : table.readUInt32BE(8 + 4 * index));
    if (wide) moved.writeBigUInt64BE(BigInt(offset), 8 + 8 * index);
    else moved.writeUInt32BE(offset, 8 + 4 * index);
  }
  return box(wide ? 'co64' : 'stco', moved);
}

function rebuildMovie(movie: Buffer, changes: MovieChanges, shift: number, wide: boolean): Buffer {
  const timescale = timescaleOf(findBox(movie, 'mvhd')!);
  let tracks = 0;
  let edit: Buffer | undefined;
  const rebuild = ({ type, body }: Box): Buffer => {
    if (type === 'trak') edit = editFromWholePicture(body, timescale);
    if (type === 'edts' && edit) return box(type, edit);
    if (type === 'stco' || type === 'co64') return movedOffsets(body, type === 'co64', shift, wide);
    if (ON_THE_WAY_TO_OFFSETS.has(type)) return box(type, ...boxesIn(body).map(rebuild));
    if (type === 'tkhd' && changes.onlyFirstTrackPlays) {
      body[3] = tracks++ === 0 ? 1 : 0;
      const alternateGroupAt = body[0] === 1 ? 46 : 34;
      body.writeUInt16BE(0, alternateGroupAt);
    }
    return box(type, body);
  };
  const kept = boxesIn(movie).filter(({ type }) => type !== 'udta');
  return box('moov', ...kept.map(rebuild), box('udta', changes.userData));
}

/**
 * Tags a file fresh from ffmpeg, and in the same pass moves its index from the end to the front, so that it plays while
 * it downloads.
 */
export async function finishMp4File(path: string, changes: MovieChanges): Promise<void> {
  await using file = await open(path, 'r+');
  const { size } = await file.stat();
  const mediaStart = (await readAt(file, 0, 4)).readUInt32BE();
  let mediaEnd = mediaStart;
  for (let header = await readAt(file, mediaEnd, 16); header.toString('latin1', 4, 8) !== 'moov';) {
    const length = header.readUInt32BE();
    if (length === 0) throw new Error('The MP4 file has no index.');
    mediaEnd += length === 1 ? Number(header.readBigUInt64BE(8)) : length;
    header = await readAt(file, mediaEnd, 16);
  }
  const movie = await readAt(file, mediaEnd + 8, size - mediaEnd - 8);
  const wide = mediaEnd + 2 * movie.length + changes.userData.length > MAX_32_BIT_OFFSET;
  const shift = rebuildMovie(movie, changes, 0, wide).length;

  for (let end = mediaEnd; end > mediaStart; end -= MOVE_BYTES) {
    changes.signal?.throwIfAborted();
    noteProgress();
    const start = Math.max(end - MOVE_BYTES, mediaStart);
    await writeAt(file, start + shift, await readAt(file, start, end - start));
  }
  await writeAt(file, mediaStart, rebuildMovie(movie, changes, shift, wide));
  await file.truncate(mediaEnd + shift);
}
