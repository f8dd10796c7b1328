import { StemhouseError } from '../errors.ts';
import { fileNameKey, withoutExtension } from '../file-names.ts';
import { proprietaryRefusal } from './proprietary-formats.ts';

export type PileRole = 'audio' | 'graphics' | 'lyrics' | 'sheet' | 'proprietary' | 'litter';

export interface PileFile {
  /** With `/` between folders. */
  path: string;
  /** Of lyrics: the file that they say they belong to. */
  audioFileName?: string | undefined;
}

export interface PileTrack<File> {
  audio: File;
  graphics: File | undefined;
  lyrics: File | undefined;
}

export interface SortedPile<File> {
  tracks: PileTrack<File>[];
  /** Graphics and lyrics that have no audio, and files in a format that is refused. */
  strays: { file: File; error: StemhouseError }[];
}

const MEDIA_EXTENSION =
  /\.(3g[2ap]|3gpp|aac|ac3|adts|aif[cf]?|amr|ape|asf|au|avi|awb|bwf|caf|divx|dsf|dts|ea?c3|f4[av]|flac|flv|m2a|m2ts?|m4[abrv]|mk[av]|mlp|mov|mp[1-4ac]|mpe?g|mpga|m?ts|mxf|og[agmv]|opus|qt|rf64|snd|spx|tak|thd|tod|tta|vob|w64|wave?|web[am]|wm[av]|wv)$/i;

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

/** Only for picking files out of a folder or a ZIP. A file that is named outright is judged by its content. */
export const hasMediaExtension = (path: string): boolean => MEDIA_EXTENSION.test(path);

/** What a file is for, by its name. ZIP and BIN files count as audio. Undefined for a name that says nothing. */
export function pileRole(path: string): PileRole | undefined {
  if (/(^|\/)(__MACOSX\/|\._[^/]*$|(\.DS_Store|Thumbs\.db|desktop\.ini)$)/i.test(path)) return 'litter';
  if (hasMediaExtension(path) || /\.(zip|bin)$/i.test(path)) return 'audio';
  if (/\.cdg$/i.test(path)) return 'graphics';
  if (/\.(e?lrc|txt)$/i.test(path)) return 'lyrics';
  if (/\.[ct]sv$/i.test(path)) return 'sheet';
  return baseName(path).includes('.') && proprietaryRefusal(path) ? 'proprietary' : undefined;
}

/** Pairs each audio file with the graphics and lyrics of its name in its folder, in any case and Unicode form. */
export function sortPile<File extends PileFile>(files: File[]): SortedPile<File> {
  const withRole = (role: PileRole): File[] => files.filter(({ path }) => (pileRole(path) ?? 'audio') === role);
  const used = new Set<File>();
  /** Tries the exact spelling first, for a disk that holds both `a.cdg` and `A.cdg`. */
  const finder = (candidates: File[], ...namings: ((file: File) => string)[]): ((audio: File) => File | undefined) => {
    const lookups = namings.flatMap((nameOf) =>
      [String, fileNameKey].map((keyOf) => ({ keyOf, found: Map.groupBy(candidates, (file) => keyOf(nameOf(file))) })),
    );
    return ({ path }) => {
      const matches = lookups.flatMap(({ keyOf, found }) => found.get(keyOf(withoutExtension(path))) ?? []);
      for (const match of matches) used.add(match);
      return matches[0];
    };
  };
  const stem = ({ path }: File): string => withoutExtension(path);
  const graphicsOf = finder(withRole('graphics'), stem);
  const proprietaryOf = finder(withRole('proprietary'), stem);
  const lyricsOf = finder(
    withRole('lyrics'),
    stem,
    // `Song.en.lrc`, `Song.ultrastar.txt`
    (file) => stem(file).replace(/\.[a-z-]+$/i, ''),
    ({ path, audioFileName = '' }) => folderOf(path) + withoutExtension(audioFileName),
  );

  const pile: SortedPile<File> = { tracks: [], strays: [] };
  for (const audio of withRole('audio')) {
    const track = { audio, graphics: graphicsOf(audio), lyrics: lyricsOf(audio) };
    // Half of an MP3+MCG pair would pass for a finished karaoke track.
    const error = (track.graphics ?? track.lyrics) ? undefined : proprietaryRefusal(proprietaryOf(audio)?.path ?? '');
    if (error) pile.strays.push({ file: audio, error });
    else pile.tracks.push(track);
  }
  const orphans = [...withRole('graphics'), ...withRole('lyrics')].filter((file) => !used.has(file));
  for (const file of [...withRole('proprietary'), ...orphans]) {
    const error =
      proprietaryRefusal(file.path) ?? new StemhouseError('not_found', 'No audio of its name is beside it.');
    pile.strays.push({ file, error });
  }
  return pile;
}
