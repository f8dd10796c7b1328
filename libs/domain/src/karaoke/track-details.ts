import { z } from 'zod';

const MAX_DETAIL_CHARACTERS = 255;
const MAX_TRACK_NUMBER = 9_999;

const detailText = (): z.ZodOptional<z.ZodString> => z.string().max(MAX_DETAIL_CHARACTERS).optional();

export const trackDetailsSchema = z.strictObject({
  disc: detailText().describe("The disc's code or name, such as `KX7`."),
  track: z.int().min(0).max(MAX_TRACK_NUMBER).optional().describe('The number on that disc.'),
  artist: detailText(),
  title: detailText(),
  genre: detailText(),
});

/** An empty text, or null for the track, clears what the tags say. */
export const statedDetailsSchema = trackDetailsSchema.extend({ track: trackDetailsSchema.shape.track.nullable() });

export type StatedDetails = z.infer<typeof statedDetailsSchema>;
export type TrackDetails = z.infer<typeof trackDetailsSchema>;
export type DetailName = keyof TrackDetails;

export const DETAIL_NAMES = ['disc', 'track', 'artist', 'title', 'genre'] as const satisfies DetailName[];

/** One line in composed form, so that it reads the same in a name, a tag and an index. */
export function tidyText(text: string): string {
  const line = text.replace(/[\u200b\ufeff]/g, '').replace(/[\p{Cc}\s]+/gu, ' ');
  // Composing takes quadratic time on a run of accents, and joins four characters into one at most.
  const start = line.trimStart().slice(0, 8 * MAX_DETAIL_CHARACTERS);
  return start.normalize('NFC').trim().slice(0, MAX_DETAIL_CHARACTERS).toWellFormed().trim();
}

/** Takes `3`, `03`, `3/12`, and the `3.0` of a spreadsheet. */
export function parseTrackNumber(text: string): number | undefined {
  const digits = /^'?0*(\d{1,4})(?:[.,]0*| ?\/ ?\d*)?$/.exec(tidyText(text).normalize('NFKC'))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Leaves out what is blank, and a track that is not a number. */
export function detailsFromText(values: Partial<Record<DetailName, string | undefined>>): TrackDetails {
  const entries = DETAIL_NAMES.map((name) => {
    const text = tidyText(values[name] ?? '');
    return [name, name === 'track' ? parseTrackNumber(text) : text || undefined] as const;
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Each detail comes from the last source that states it. */
export function mergeDetails(...sources: (StatedDetails | undefined)[]): TrackDetails {
  const last = (name: DetailName): string | undefined =>
    sources.findLast((source) => source?.[name] !== undefined)?.[name]?.toString();
  return detailsFromText(Object.fromEntries(DETAIL_NAMES.map((name) => [name, last(name)])));
}
