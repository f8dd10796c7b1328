import { uint32BigEndian } from './bytes.ts';
import { box, findBox } from './mp4-boxes.ts';

const EMPTY_EDIT = 0xffff_ffff;
const NORMAL_RATE = 0x1_0000;
const ONE_SHORT_EDIT_BYTES = 20;

/** Of an `mvhd` or `mdhd` box. */
export const timescaleOf = (header: Buffer): number => header.readUInt32BE(header[0] === 1 ? 20 : 12);

/** Each sample's value, from a table of runs. */
function* expand(table: Buffer | undefined): Generator<number, undefined> {
  for (let at = 8; table && at + 8 <= table.length; at += 8) {
    for (let left = table.readUInt32BE(at); left > 0; left--) yield table.readInt32BE(at + 4);
  }
}

/**
 * A video track that was cut between two pictures has an edit that starts between them. Players built on ffmpeg show
 * the next picture at once, and so run early by up to a frame. This gives the same edit as a pause and a clean start,
 * or undefined if the track needs none.
 */
export function editFromWholePicture(track: Buffer, movieTimescale: number): Buffer | undefined {
  const edits = findBox(track, 'edts', 'elst');
  const isVideo = findBox(track, 'mdia', 'minf', 'vmhd') !== undefined;
  if (!isVideo || edits?.length !== ONE_SHORT_EDIT_BYTES) return undefined;
  const [duration, start] = [edits.readUInt32BE(8), edits.readInt32BE(12)];

  const tables = findBox(track, 'mdia', 'minf', 'stbl')!;
  const delays = expand(findBox(tables, 'ctts'));
  let [decodedAt, first] = [0, Infinity];
  for (const length of expand(findBox(tables, 'stts'))) {
    const shownAt = decodedAt + (delays.next().value ?? 0);
    if (shownAt >= start) first = Math.min(first, shownAt);
    decodedAt += length;
  }
  const pause = Math.round(((first - start) * movieTimescale) / timescaleOf(findBox(track, 'mdia', 'mdhd')!));
  if (pause === 0 || pause >= duration) return undefined;
  return box('elst', uint32BigEndian(0, 2, pause, EMPTY_EDIT, NORMAL_RATE, duration - pause, first, NORMAL_RATE));
}
