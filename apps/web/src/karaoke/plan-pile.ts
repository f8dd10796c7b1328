import type { operations } from '#client';
import {
  type ExportOptions,
  type IndexEntry,
  libraryTrack,
  matchSheet,
  parseTrackNumber,
  planExport,
  type PlannedTrack,
  readDetailsSheet,
  readSongIndex,
  showsGraphics,
  sortPile,
  type StatedDetails,
} from '#domain';
import { describeError, type Tone } from '#ui';
import { bytesOf, type Pile, type PileItem } from './pile-store.ts';

export type ExportRequest = operations['createExport']['requestBody']['content']['application/json'];

interface Files {
  audio: PileItem;
  graphics: PileItem | undefined;
  lyrics: PileItem | undefined;
}

export interface Row extends Files {
  /** Undefined for a track that is left out because one of its files was refused. */
  plan: PlannedTrack | undefined;
  error: string | undefined;
  /** Those of its files that no other track has. */
  ownIds: string[];
}

export interface PilePlan {
  rows: Row[];
  strays: { item: PileItem; reason: string }[];
  notes: { tone: Tone; text: string }[];
  uploading: number;
  /** Undefined while there is nothing to export, or files are on their way. */
  request: ExportRequest | undefined;
}

function statedBy({ edits = {} }: PileItem): StatedDetails {
  const { track, ...texts } = edits;
  return track === undefined ? texts : { ...texts, track: parseTrackNumber(track) ?? null };
}

/** The files that this format reads. Lyrics that merely lie beside a track give way to its own graphics. */
function filesOf(track: Files, items: PileItem[], options: ExportOptions): Files {
  const { audio } = track;
  if (!showsGraphics(options.format)) return { audio, graphics: undefined, lyrics: undefined };
  const chosen = items.find(({ forTrack }) => forTrack === audio.id);
  if (chosen) return { audio, graphics: undefined, lyrics: chosen };
  return (track.graphics ?? audio.asset?.has_graphics) ? { ...track, lyrics: undefined } : track;
}

function requestFor({ audio, graphics, lyrics, details }: Files & PlannedTrack): ExportRequest['tracks'][number] {
  return {
    ...(audio.stem ? { job_id: audio.stem.jobId, stem: audio.stem.name } : { asset_id: audio.asset?.asset_id }),
    graphics_asset_id: graphics?.asset?.asset_id,
    lyrics_asset_id: lyrics?.asset?.asset_id,
    details: { disc: '', track: null, artist: '', genre: '', ...details },
  };
}

/** Pairs, details and names the pile with the code that the service runs, so that the preview is what arrives. */
export function planPile({ items, sheet, index }: Pile, options: ExportOptions): PilePlan {
  const notes: PilePlan['notes'] = [];
  function reading<Result extends { warnings: string[] }>(name: string, read: () => Result): Result | undefined {
    try {
      const result = read();
      notes.push(...result.warnings.map((warning) => ({ tone: 'warn' as const, text: `${name}: ${warning}` })));
      return result;
    } catch (error) {
      notes.push({ tone: 'bad', text: `${name}: ${describeError(error)}` });
      return undefined;
    }
  }

  const sorted = sortPile(items.filter(({ forTrack }) => !forTrack));
  const tracks = sorted.tracks.map((track) => filesOf(track, items, options));
  const usedBy = ({ audio, graphics, lyrics }: Files): PileItem[] =>
    [audio, graphics, lyrics].filter((item) => item !== undefined);
  const usable = tracks
    .filter((track) => usedBy(track).every(({ error }) => !error))
    .map((track) => {
      const { path, asset, stem } = track.audio;
      const item = { filename: path, details: asset?.details ?? {} };
      return { ...track, ...libraryTrack(item, stem?.name, track.lyrics?.asset?.details) };
    });

  const table = sheet && reading(sheet.name, () => readDetailsSheet(bytesOf(sheet), options.encoding));
  const fromSheet = table && reading(sheet.name, () => matchSheet(table, planExport(usable, options)));
  const continued = index && index.kind === options.index ? index : undefined;
  const listed: IndexEntry[] | undefined =
    continued &&
    reading(continued.name, () => readSongIndex(continued.kind, bytesOf(continued), options.encoding))?.entries;
  const stated = usable.map((track, at) => ({
    ...track,
    stated: { ...fromSheet?.details[at], ...statedBy(track.audio) },
  }));
  const planned = planExport(stated, options, listed);

  const rows = tracks.map((track, at) => {
    const refused = usedBy(track).find(({ error }) => error);
    const isShared = (item: PileItem): boolean =>
      sorted.tracks.some((other, place) => place !== at && usedBy(other).includes(item));
    return {
      ...track,
      plan: planned.find(({ audio }) => audio === track.audio),
      error: refused && (refused === track.audio ? refused.error : `${refused.path}: ${refused.error ?? ''}`),
      ownIds: [
        ...usedBy(sorted.tracks[at] ?? track).filter((item) => !isShared(item)),
        ...items.filter(({ forTrack }) => forTrack === track.audio.id),
      ].map(({ id }) => id),
    };
  });
  const uploading = new Set(usable.flatMap(usedBy).filter(({ asset }) => !asset)).size;
  const isReady = planned.length > 0 && uploading === 0 && notes.every(({ tone }) => tone !== 'bad');
  // The input mask has done its work here, where the folders are known.
  const request = {
    tracks: planned.map(requestFor),
    options: { ...options, input_mask: undefined },
    existing_index: continued?.base64,
  };
  const strays = sorted.strays.map(({ file, error }) => ({ item: file, reason: error.message }));
  return { rows, strays, notes, uploading, request: isReady ? request : undefined };
}
