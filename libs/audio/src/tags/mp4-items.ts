import { truncateToBytes } from '#domain';
import { latin1, uint32BigEndian } from './bytes.ts';
import { cuesOf } from './cues.ts';
import { seratoFields } from './dj-data.ts';
import { fieldsOf, numberOfTotal, plainNotes } from './fields.ts';
import { box } from './mp4-boxes.ts';
import type { Tags } from './tags.ts';
import { ratingText } from './vorbis-comments.ts';

const DATA_TYPE = { implicit: 0, text: 1, integer: 21 };
const PICTURE_TYPES = new Map(Object.entries({ 'image/gif': 12, 'image/jpeg': 13, 'image/png': 14, 'image/bmp': 27 }));
const NO_FLAGS = Buffer.alloc(4);
const MAX_CHAPTERS = 255;
const MAX_UINT16 = 0xffff;

const data = (type: number, value: Buffer): Buffer => box('data', uint32BigEndian(type, 0), value);
const texts = (values: string[]): Buffer =>
  Buffer.concat(values.map((value) => data(DATA_TYPE.text, Buffer.from(value))));
const uint16 = (value: number): Buffer => uint32BigEndian(value).subarray(2);

export const textItem = (type: string, values: string[]): Buffer => box(type, texts(values));

function freeformItem(name: string, values: string[], owner = 'com.apple.iTunes'): Buffer {
  return box('----', box('mean', NO_FLAGS, latin1(owner)), box('name', NO_FLAGS, Buffer.from(name)), texts(values));
}

/** An atom that holds a number takes what it can. What it cannot is also kept as text. */
function fieldItems(tags: Tags): Buffer[] {
  return fieldsOf(tags).flatMap(({ name, mp4, vorbis, values, isKnown }) => {
    const value = numberOfTotal(tags, name, values[0]!);
    if (!mp4) return [];
    if (!isKnown || !/^(©...|aART|[a-z]{4})$/.test(mp4)) return freeformItem(mp4, values);
    if (mp4 === 'cpil') return box(mp4, data(DATA_TYPE.integer, Buffer.of(value === '1' ? 1 : 0)));
    if (mp4 === 'tmpo') {
      const tempo = Math.round(Number.parseFloat(value));
      const whole = tempo >= 0 && tempo <= MAX_UINT16 ? [box(mp4, data(DATA_TYPE.integer, uint16(tempo)))] : [];
      return whole.length > 0 && String(tempo) === value ? whole : [...whole, freeformItem(vorbis, values)];
    }
    if (mp4 !== 'trkn' && mp4 !== 'disk') return textItem(mp4, values);
    const [, number, total = 0] = /^(\d{1,4})(?:\/(\d{1,4}))?$/.exec(value) ?? [];
    if (number === undefined) return freeformItem(vorbis, values);
    const fields = [0, number, total, ...(mp4 === 'trkn' ? [0] : [])];
    return box(mp4, data(DATA_TYPE.implicit, Buffer.concat(fields.map((field) => uint16(Number(field))))));
  });
}

function noteItems(tags: Tags): Buffer[] {
  const groups = Map.groupBy(plainNotes(tags), ({ kind, name }) => name ?? (kind === 'lyrics' ? '©lyr' : '©cmt'));
  return [...groups].map(([key, notes]) =>
    (notes[0]!.name ? freeformItem : textItem)(
      key,
      notes.map(({ text }) => text),
    ),
  );
}

/** Nero's list, with times in units of 100 ns. Apple's form is a text track, which DJ programs could trip over. */
function chapterList(tags: Tags): Buffer[] {
  const entries = cuesOf(tags)
    .slice(0, MAX_CHAPTERS)
    .map(({ seconds, title }) => {
      const name = Buffer.from(truncateToBytes(title, 255));
      const head = Buffer.alloc(9, name.length);
      head.writeBigUInt64BE(BigInt(Math.round(seconds * 1e7)));
      return Buffer.concat([head, name]);
    });
  return entries.length > 0 ? [box('chpl', uint32BigEndian(1 << 24, 0), Buffer.of(entries.length), ...entries)] : [];
}

/** The content of a movie's `udta` box. */
export function mp4UserData(tags: Tags, moreItems: Buffer[] = []): Buffer {
  const rating = ratingText(tags.ratings);
  const covers = (tags.pictures ?? []).flatMap(({ mimeType, bytes }) =>
    PICTURE_TYPES.has(mimeType) ? data(PICTURE_TYPES.get(mimeType)!, bytes) : [],
  );
  const items = Buffer.concat([
    ...fieldItems(tags),
    ...noteItems(tags),
    // iTunes keeps ratings out of files. Other programs use one of these two.
    ...(rating ? [textItem('rate', [rating]), freeformItem('RATING', [rating])] : []),
    ...seratoFields(tags, 'mp4').map(([name, value]) => freeformItem(name, [value], 'com.serato.dj')),
    ...(covers.length > 0 ? [box('covr', ...covers)] : []),
    ...moreItems,
  ]);
  const handler = box('hdlr', Buffer.alloc(8), latin1('mdirappl'), Buffer.alloc(9));
  return Buffer.concat([box('meta', NO_FLAGS, handler, box('ilst', items)), ...chapterList(tags)]);
}
