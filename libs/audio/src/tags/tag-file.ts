import { open } from 'node:fs/promises';
import type { OutputFormat } from '#domain';
import { broadcastChunks, timeReference, type WavShape } from './broadcast-wav.ts';
import { latin1, readAt, riffChunk, writeAt } from './bytes.ts';
import { wavCueChunks } from './cues.ts';
import { fieldsOf, plainNotes } from './fields.ts';
import { id3Length } from './id3-frames.ts';
import { id3Tag } from './id3-tag.ts';
import { finishMp4File } from './mp4-file.ts';
import { mp4UserData } from './mp4-items.ts';
import { tagOggFile } from './ogg-file.ts';
import { NO_TAGS, type Tags, withText } from './tags.ts';
import { flacBlocks } from './vorbis-comments.ts';

/** Room for the tempo and key, which are known only once the audio has been written. */
const SPARE_BYTES = 256;
/** `fLaC`, and the STREAMINFO block with its header. */
const FLAC_OPENING_BYTES = 42;

/** How much room ffmpeg must leave in front of the audio, so that tagging the file moves none of it. */
export function roomForTags(format: OutputFormat, tags: Tags): number {
  if (format === 'mp3') return id3Tag(tags, 3).length + SPARE_BYTES;
  return format === 'flac' ? flacBlocks(tags).length + SPARE_BYTES : 0;
}

async function fillRoom(path: string, format: 'mp3' | 'flac', tags: Tags): Promise<void> {
  await using file = await open(path, 'r+');
  const start = format === 'flac' ? FLAC_OPENING_BYTES : 0;
  let end = format === 'flac' ? start : id3Length(await readAt(file, 0, 10));
  for (let isLast = format !== 'flac'; !isLast;) {
    const header = await readAt(file, end, 4);
    isLast = header[0]! >= 0x80;
    end += 4 + header.readUIntBE(1, 3);
  }
  const bytes = format === 'flac' ? flacBlocks(tags, end - start) : id3Tag(tags, 3, end);
  if (bytes.length !== end - start) throw new Error('The tags do not fit the room that was left for them.');
  await writeAt(file, start, bytes);
}

/** Tags a file that ffmpeg has just written. A format without `bext` keeps its time as ffmpeg and REAPER name it. */
export function tagFile(path: string, format: OutputFormat, sampleRate: number, source: Tags): Promise<void> {
  const time = source.broadcast && timeReference(source.broadcast, sampleRate);
  const tags = withText(source, { TIME_REFERENCE: time ? String(time) : undefined });
  if (format === 'mp3' || format === 'flac') return fillRoom(path, format, tags);
  return format === 'ogg' ? tagOggFile(path, tags) : finishMp4File(path, { userData: mp4UserData(tags) });
}

function infoList(tags: Tags): Buffer {
  const comment = plainNotes(tags).find(({ kind }) => kind === 'comment');
  const entries = [...fieldsOf(tags), ...(comment ? [{ riff: 'ICMT', values: [comment.text] }] : [])];
  const chunks = entries.flatMap(({ riff, values }) =>
    riff ? riffChunk(riff, Buffer.from(`${values.join('; ')}\0`)) : [],
  );
  return riffChunk('LIST', latin1('INFO'), ...chunks);
}

/**
 * The chunks before and after a WAV file's samples. Editors read its INFO list, and music libraries its ID3 chunk.
 * `closing` has the same length whether or not it is given tags with a tempo and key added.
 */
export function wavTagChunks(tags: Tags, shape: WavShape): { opening: Buffer; closing: (finalTags: Tags) => Buffer } {
  const broadcast = broadcastChunks(tags.broadcast, shape);
  const id3 = (source: Tags, minBytes?: number): Buffer => id3Tag({ ...source, cues: [] }, 4, minBytes);
  const id3Bytes = id3(tags).length;
  const hasTags = id3Bytes > id3(NO_TAGS).length;
  return {
    opening: Buffer.concat(broadcast.opening),
    closing: (finalTags) =>
      Buffer.concat([
        ...wavCueChunks(tags, shape.sampleRate),
        ...broadcast.closing,
        ...(hasTags
          ? [infoList(tags), riffChunk('id3 ', id3(finalTags, id3Bytes + SPARE_BYTES + (id3Bytes % 2)))]
          : []),
      ]),
  };
}
