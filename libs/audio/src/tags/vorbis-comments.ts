import { latin1, uint32BigEndian, uint32LittleEndian } from './bytes.ts';
import { cuesOf } from './cues.ts';
import { seratoFields } from './dj-data.ts';
import { fieldsOf, plainNotes } from './fields.ts';
import type { Picture, Rating, Tags } from './tags.ts';

const VENDOR = 'Stemhouse';
const MAX_CHAPTERS = 999;
const FLAC_BLOCK = { padding: 1, comments: 4, picture: 6, last: 0x80, headerBytes: 4 };

/** Out of 100, unless it came as text. Undefined for a song that has only been played, not rated. */
export function ratingText(ratings: Rating[] = []): string | undefined {
  const rating = ratings.find(({ stars, text }) => text ?? stars > 0);
  return rating && (rating.text ?? String(Math.round(20 * rating.stars)));
}

/** A FLAC picture block, which Ogg holds in base64. Its dimensions may be left as zero. */
function pictureBlock({ type, mimeType, description, bytes }: Picture): Buffer {
  const sized = (field: Buffer): Buffer[] => [uint32BigEndian(field.length), field];
  const texts = [latin1(mimeType), Buffer.from(description)].flatMap(sized);
  return Buffer.concat([uint32BigEndian(type), ...texts, Buffer.alloc(16), ...sized(bytes)]);
}

function chapterComments(tags: Tags): [string, string][] {
  return cuesOf(tags)
    .slice(0, MAX_CHAPTERS)
    .flatMap(({ seconds, title }, index): [string, string][] => {
      const name = `CHAPTER${String(index + 1).padStart(3, '0')}`;
      const time = new Date(Math.round(seconds * 1000)).toISOString().slice(11, 23);
      return [
        [name, time],
        [`${name}NAME`, title],
      ];
    });
}

/** The body of a comment header. */
export function vorbisComments(tags: Tags, format: 'flac' | 'ogg'): Buffer {
  const pictures = format === 'ogg' ? (tags.pictures ?? []) : [];
  const comments = [
    ...fieldsOf(tags).flatMap(({ vorbis, values }) => values.map((value) => [vorbis, value])),
    // DJ programs read INITIALKEY, and Picard and Quod Libet this.
    ['KEY', tags.text.get('key')],
    ...plainNotes(tags).map(({ kind, name = kind, text }) => [name, text]),
    ['RATING', ratingText(tags.ratings)],
    ...chapterComments(tags),
    ...seratoFields(tags, format),
    ...pictures.map((picture) => ['METADATA_BLOCK_PICTURE', pictureBlock(picture).toString('base64')]),
  ]
    .filter(([, value]) => value)
    .map(([name, value]) => Buffer.from(`${name!.replace(/[^ -<>-}]/g, '_').toUpperCase()}=${value}`));
  const sized = (field: Buffer): Buffer[] => [uint32LittleEndian(field.length), field];
  return Buffer.concat([...sized(latin1(VENDOR)), uint32LittleEndian(comments.length), ...comments.flatMap(sized)]);
}

/** All of a FLAC file's metadata after its STREAMINFO, padded to `minBytes`. */
export function flacBlocks(tags: Tags, minBytes = 0): Buffer {
  const block = (type: number, body: Buffer): Buffer =>
    Buffer.concat([Buffer.of(type), uint32BigEndian(body.length).subarray(1), body]);
  const blocks = Buffer.concat([
    block(FLAC_BLOCK.comments, vorbisComments(tags, 'flac')),
    ...(tags.pictures ?? []).map((picture) => block(FLAC_BLOCK.picture, pictureBlock(picture))),
  ]);
  const padding = Buffer.alloc(Math.max(minBytes - blocks.length - FLAC_BLOCK.headerBytes, 0));
  return Buffer.concat([blocks, block(FLAC_BLOCK.last | FLAC_BLOCK.padding, padding)]);
}
