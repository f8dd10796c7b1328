import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import {
  baseName,
  holdsTimedLyrics,
  MAX_LYRICS_BYTES,
  packagingOf,
  type PileFile,
  pileRole,
  readLyrics,
  readTextFile,
  songsInZip,
  sortPile,
  type StemhouseError,
  type TrackSource,
} from '#audio';
import { findInputs, type PassedOver } from '../separate/find-inputs.ts';

export interface FoundTrack {
  /** As the user would name it. */
  input: string;
  /** What names and details are made from: the whole path, and in a ZIP of several songs the member's too. */
  path: string;
  source: TrackSource;
}

export interface Refused {
  input: string;
  error: unknown;
}

const isTrackFile = (path: string): boolean => ['audio', 'graphics', 'proprietary'].includes(pileRole(path) ?? '');

/** Undefined for a text file that is not lyrics, such as a readme. */
async function describeLyrics(path: string, encoding: string | undefined): Promise<PileFile | undefined> {
  if (!/\.txt$/i.test(path)) return { path };
  const bytes = await readTextFile(path, MAX_LYRICS_BYTES).catch(() => undefined);
  if (!bytes || !holdsTimedLyrics(bytes)) return undefined;
  try {
    return { path, audioFileName: readLyrics(bytes, encoding).audioFileName };
  } catch {
    return { path }; // The track that takes them reports the fault.
  }
}

/** Sorts a whole folder, so that naming either half of a pair finds the other. */
async function sortFolder(folder: string, named: string[], encoding?: string): Promise<ReturnType<typeof sortPile>> {
  const beside = (await readdir(folder).catch(() => [])).map((name) => join(folder, name));
  const files: PileFile[] = [];
  for (const path of new Set([...named, ...beside.filter(pileRole)])) {
    const file = pileRole(path) === 'lyrics' ? await describeLyrics(path, encoding) : { path };
    if (file) files.push(file);
  }
  return sortPile(files);
}

async function songsOf(input: string, source: TrackSource): Promise<(FoundTrack | Refused)[]> {
  try {
    const members = (await packagingOf(source)) === 'zip' ? await songsInZip(source.path) : [];
    if (members.length < 2) return [{ input, path: resolve(input), source }];
    return members.map((member, song) => ({
      input: `${input}/${member}`,
      path: `${resolve(input)}/${member}`,
      source: { path: source.path, fileName: baseName(member), song },
    }));
  } catch (error) {
    return [{ input, error }];
  }
}

/** The tracks among these files and folders, in order, each with the graphics and lyrics that lie beside it. */
export async function findTracks(
  paths: string[],
  out: string,
  encoding?: string,
): Promise<{ all: (FoundTrack | Refused)[]; passedOver: PassedOver }> {
  const { inputs, passedOver } = await findInputs(paths, out, isTrackFile);
  const usable = inputs.filter((input) => !('error' in input)).map(({ path }) => join(path));
  const named = new Set(usable);
  const sourcesOf = new Map<string, TrackSource[]>();
  const refusals = new Map<string, StemhouseError>();
  for (const [folder, files] of Map.groupBy(usable, (path) => dirname(path))) {
    const { tracks, strays } = await sortFolder(folder, files, encoding);
    for (const { file, error } of strays) refusals.set(file.path, error);
    for (const { audio, graphics, lyrics } of tracks) {
      const { path } = audio;
      const source = { path, fileName: basename(path), graphicsPath: graphics?.path, lyricsPath: lyrics?.path };
      if (named.has(path)) sourcesOf.set(path, [source]);
      // A companion stands for its audio only if that is not named itself.
      for (const companion of [graphics, lyrics]) {
        if (companion && (named.has(path) || !sourcesOf.has(companion.path))) {
          sourcesOf.set(companion.path, named.has(path) ? [] : [source]);
        }
      }
    }
  }

  const found: (FoundTrack | Refused)[] = [];
  const taken = new Set<string>();
  for (const input of inputs) {
    const error = 'error' in input ? input.error : refusals.get(join(input.path));
    if (error) found.push({ input: input.path, error });
    for (const source of sourcesOf.get(join(input.path)) ?? []) {
      if (!taken.has(source.path)) found.push(...(await songsOf(source.path, source)));
      taken.add(source.path);
    }
  }
  return { all: found, passedOver };
}
