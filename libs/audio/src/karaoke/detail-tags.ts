import { createReadStream, createWriteStream } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { detailsFromText, type TrackDetails } from '#domain';
import { throwEncodeFailure } from '../output/encoding.ts';
import { readAt } from '../tags/bytes.ts';
import { ID3_HEADER_BYTES, id3Length } from '../tags/id3-frames.ts';
import { id3Tag } from '../tags/id3-tag.ts';
import { type Tags, transposeKey, VALUE_SEPARATOR, withText } from '../tags/tags.ts';

const ID3V1_BYTES = 128;

/** Karaoke files keep their disc's code in the album tag, so that counts where there is no disc tag. */
export function detailsFromTags({ text }: Tags): TrackDetails {
  const field = (name: string): string | undefined => text.get(name)?.replaceAll(VALUE_SEPARATOR, ';');
  return detailsFromText({
    disc: field('disc')?.replace(/^(\d+)\/\d+$/, '$1') ?? field('album'),
    track: field('track'),
    artist: field('artist') ?? field('album_artist'),
    title: field('title'),
    genre: field('genre'),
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

/** Returns the same object if there is nothing to change. A key in a notation that we cannot move is dropped. */
export function tagsInKey(tags: Tags, semitones: number): Tags {
  const key = tags.text.get('key');
  return key && semitones ? withText(tags, { key: transposeKey(key, semitones) }) : tags;
}

/** Where the MPEG frames lie, between the ID3v2 tags in front and the ID3v1 tag behind. */
async function frameRange(path: string): Promise<{ start: number; end: number }> {
  await using file = await open(path);
  const { size } = await file.stat();
  let start = 0;
  for (let length = 1; length > 0; start += length) length = id3Length(await readAt(file, start, ID3_HEADER_BYTES));
  const hasTrailer = (await readAt(file, Math.max(size - ID3V1_BYTES, 0), 3)).toString('latin1') === 'TAG';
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
