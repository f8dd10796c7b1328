import { withoutExtension } from '../file-names.ts';
import { exportNameKey, keepApart, windowsSafeName } from './export-names.ts';
import { EXPORT_EXTENSIONS, type ExportFormat, type ExportOptions } from './export-options.ts';
import { detailsFromPath, type MaskField, parseMask } from './name-mask.ts';
import { baseName } from './pile.ts';
import { INDEX_FILE_NAMES, type IndexEntry, indexValue } from './song-index.ts';
import { mergeDetails, type StatedDetails, tidyText, type TrackDetails } from './track-details.ts';

export interface TrackToPlan {
  /** The source's file name, after any folders that an input mask may read. */
  path: string;
  /** What the files say of themselves. The input mask overrides these, and `stated` overrides both. */
  tags?: TrackDetails | undefined;
  stated?: StatedDetails | undefined;
  /** Tells two recordings of one song apart. */
  origin?: string;
}

export interface PlannedTrack {
  details: TrackDetails;
  entry: IndexEntry;
  /** Whether the existing index already has this track, under the same number. */
  isListed: boolean;
  /** Relative to the destination, with `/` between folders and no extension. */
  name: string;
  files: string[];
  warnings: string[];
}

export type ListedTrack = IndexEntry & { origin?: string | undefined };

const DEFAULT_DIGITS = 5;
const UNKNOWN = 'Unknown';

/** An item of the service's library, or one of its stems, as the API and the page both name it. */
export function libraryTrack(
  item: { filename: string; details: TrackDetails },
  stem: string | undefined,
  fromLyrics: TrackDetails | undefined,
): Pick<TrackToPlan, 'path' | 'tags'> {
  const tags = mergeDetails(fromLyrics, item.details);
  if (stem === undefined) return { path: item.filename, tags };
  const label = ` (${stem.charAt(0).toUpperCase()}${stem.slice(1)})`;
  return { path: withoutExtension(item.filename) + label, tags: { ...tags, title: tags.title && tags.title + label } };
}

export function exportFiles(name: string, format: ExportFormat): string[] {
  return EXPORT_EXTENSIONS[format].map((extension) => `${name}.${extension}`);
}

function resolveDetails(track: TrackToPlan, { input_mask }: ExportOptions): Pick<PlannedTrack, 'details' | 'warnings'> {
  const fromName = input_mask === undefined ? {} : detailsFromPath(parseMask(input_mask), track.path);
  const details = mergeDetails(track.tags, fromName, track.stated);
  return {
    details: { ...details, title: details.title ?? (tidyText(withoutExtension(baseName(track.path))) || UNKNOWN) },
    warnings: fromName ? [] : ['Its name does not fit the input mask.'],
  };
}

/** Gives each track the line that an earlier run wrote for it, if there is one. No line is given twice. */
function findListed(
  tracks: { details: TrackDetails; origin?: string }[],
  listed: ListedTrack[],
  { index = 'list', replacement }: ExportOptions,
): (ListedTrack | undefined)[] {
  const songKey = ({ title = '', artist = '' }: Pick<TrackDetails, 'title' | 'artist'>): string =>
    exportNameKey(`${indexValue(index, title, replacement)}\n${indexValue(index, artist, replacement)}`);
  const unclaimed = Map.groupBy(listed, (entry) => `${entry.origin ?? ''}\n${songKey(entry)}`);
  return tracks.map(({ details, origin = '' }) => {
    const song = songKey(details);
    return unclaimed.get(`${origin}\n${song}`)?.shift() ?? unclaimed.get(`\n${song}`)?.shift();
  });
}

function nameComponents(path: string, details: TrackDetails, index: string, options: ExportOptions): string[] {
  const { mask, start, digits, replacement } = options;
  if (mask === undefined) {
    const isSequential = start !== undefined || digits !== undefined;
    return [isSequential ? index : windowsSafeName(withoutExtension(baseName(path)), replacement, 'file')];
  }
  const valueOf = (field: MaskField): string =>
    field === 'index'
      ? index
      : field === 'track'
        ? String(details.track ?? 0).padStart(2, '0')
        : (details[field] ?? UNKNOWN);
  return parseMask(mask).map((tokens, part, parts) => {
    const text = tokens.map((token) => ('field' in token ? valueOf(token.field) : token.literal)).join('');
    return windowsSafeName(text, replacement, part === parts.length - 1 ? 'file' : 'folder');
  });
}

/** Settles every track's details, number and file names. Numbers go on from the highest that is `listed`. */
export function planExport<Track extends TrackToPlan>(
  tracks: Track[],
  options: ExportOptions,
  listed: ListedTrack[] = [],
): (Track & PlannedTrack)[] {
  const resolved = tracks.map((track) => ({ ...track, ...resolveDetails(track, options) }));
  const lines = findListed(resolved, listed, options);
  const digits = options.digits ?? listed[0]?.index.length ?? DEFAULT_DIGITS;
  let next = listed.reduce((free, { index }) => Math.max(free, Number(index) + 1), options.start ?? 1);

  const numbered = resolved.map((track, position) => {
    const line = lines[position];
    const { title = '', artist = '' } = track.details;
    const index = line?.index ?? String(next++).padStart(digits, '0');
    const isGuess = line !== undefined && line.origin === undefined;
    const guess = isGuess ? [`It keeps number ${index}, which the index lists with the same title and artist.`] : [];
    const warnings = [...track.warnings, ...guess];
    return { ...track, entry: { index, title, artist }, isListed: line !== undefined, warnings };
  });
  const names = keepApart(
    numbered.map(({ path, details, entry }) => nameComponents(path, details, entry.index, options)),
    EXPORT_EXTENSIONS[options.format],
    Object.values(INDEX_FILE_NAMES),
  );
  return numbered.map((track, position) => {
    const name = names[position] ?? '';
    return { ...track, name, files: exportFiles(name, options.format) };
  });
}
