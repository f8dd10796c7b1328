import { createReadStream, createWriteStream } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { detailsFromText, type TrackDetails } from '#domain';
import type { Tags } from '../input/read-tags.ts';
import { throwEncodeFailure } from '../output/encoding.ts';
import { id3Tag } from '../output/tag-formats.ts';

const ID3V2_HEADER_BYTES = 10;
const ID3V2_HAS_FOOTER = 0x10;
const ID3V1_BYTES = 128;

/** Karaoke files keep their disc's code in the album tag, so that counts where there is no disc tag. */
export function detailsFromTags({ text }: Tags): TrackDetails {
  return detailsFromText({
    disc: text.get('disc')?.replace(/^(\d+)\/\d+$/, '$1') ?? text.get('album'),
    track: text.get('track'),
    artist: text.get('artist') ?? text.get('album_artist'),
    title: text.get('title'),
    genre: text.get('genre'),
  });
}

/** Returns the same object if the tags already say all this. Other tags and the cover are kept. */
export function tagsWithDetails(tags: Tags, details: TrackDetails): Tags {
  const before = detailsFromTags(tags);
  const names = Object.keys({ ...before, ...details }) as (keyof TrackDetails)[];
  const changed = names.filter((name) => before[name] !== details[name]);
  if (changed.length === 0) return tags;
  const text = new Map(tags.text);
  for (const name of changed) {
    const value = details[name];
    if (value === undefined) text.delete(name);
    else text.set(name, String(value));
  }
  if (details.disc !== undefined && !text.has('album')) text.set('album', details.disc);
  return { ...tags, text };
}

/** Where the MPEG frames lie, between the ID3v2 tags in front and the ID3v1 tag behind. */
async function frameRange(path: string): Promise<{ start: number; end: number }> {
  await using file = await open(path);
  const { size } = await file.stat();
  const readAt = async (position: number): Promise<Buffer> =>
    (await file.read(Buffer.alloc(ID3V2_HEADER_BYTES), 0, ID3V2_HEADER_BYTES, Math.max(position, 0))).buffer;
  let start = 0;
  for (let header = await readAt(0); header.toString('latin1', 0, 3) === 'ID3'; header = await readAt(start)) {
    const bodyBytes = header.subarray(6).reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0);
    start += bodyBytes + ID3V2_HEADER_BYTES * (header[5]! & ID3V2_HAS_FOOTER ? 2 : 1);
  }
  const hasTrailer = (await readAt(size - ID3V1_BYTES)).toString('latin1', 0, 3) === 'TAG';
  return { start, end: size - (hasTrailer ? ID3V1_BYTES : 0) - 1 };
}

/**
 * Copies an MP3's frames behind new tags, or with none the whole file. ffmpeg would write a new first frame, and with
 * it another encoder delay, which moves the audio against its graphics.
 */
export async function copyMp3(from: string, to: string, tags: Tags | undefined, signal: AbortSignal): Promise<void> {
  await writeFile(to, tags ? id3Tag(tags, 3) : '').catch(throwEncodeFailure);
  const frames = createReadStream(from, tags && (await frameRange(from)));
  await pipeline(frames, createWriteStream(to, { flags: 'a' }), { signal }).catch(throwEncodeFailure);
}
