import { type Tags, VALUE_SEPARATOR } from './tags.ts';

/** Together these fit the 16 MiB that a FLAC file can keep free for its tags. */
const MAX_PICTURE_BYTES = 15_000_000;
const MAX_PICTURES = 100;
const MAX_OTHER_BYTES = 1_000_000;
/** Headers, names and times, in the format that needs most. */
const BYTES_PER_ENTRY = 64;

export const TAGS_TOO_LARGE = 'Some tags or pictures are too large to carry over.';

/** Leaves out whole entries, never part of one, so that every format can hold what remains. */
export function limitTags(tags: Tags): Tags {
  const warnings = new Set(tags.warnings);
  const budget =
    (bytesLeft: number) =>
    <Item>(items: Iterable<Item> | undefined, partsOf: (item: Item) => (string | Buffer)[]): Item[] =>
      [...(items ?? [])].filter((item) => {
        const bytes = partsOf(item).reduce((sum, part) => sum + Buffer.byteLength(part), BYTES_PER_ENTRY);
        if (bytes > bytesLeft) warnings.add(TAGS_TOO_LARGE);
        return bytes <= bytesLeft && (bytesLeft -= bytes) >= 0;
      });
  const within = budget(MAX_OTHER_BYTES);
  return {
    ...tags,
    // Vorbis comments repeat a size and the field's name for each of its values.
    text: new Map(
      within(tags.text, ([name, value]) => value.split(VALUE_SEPARATOR).map((each) => `size${name}=${each}`)),
    ),
    notes: within(tags.notes, ({ text, description }) => [text, description]),
    ratings: within(tags.ratings, ({ text = '', popularimeter }) => [text, popularimeter?.owner ?? '']),
    cues: within(tags.cues, ({ title, note = '' }) => [title, note]),
    timedLyrics: within(tags.timedLyrics, ({ lines }) => lines.map(({ text }) => `[00:00.00]${text}\n`)),
    privateData: within(tags.privateData, ({ name, fileName = '', bytes }) => [name, fileName, bytes]),
    pictures: budget(MAX_PICTURE_BYTES)(tags.pictures?.slice(0, MAX_PICTURES), ({ description, bytes }) => [
      description,
      bytes,
    ]),
    warnings: [...warnings],
  };
}
