import { createReadStream } from 'node:fs';
import { open, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { holdsTimedLyrics, MAX_LYRICS_BYTES, proprietaryRefusal, StemhouseError } from '#domain';
import { looksLikeGraphics, MAX_GRAPHICS_BYTES, PACKET_BYTES } from '../graphics/cdg-packets.ts';
import { type BinHints, extractBinAudio, readBin } from './karaoke-bin.ts';
import { DEFAULT_ZIP_LIMITS, KaraokeZip, type ZipLimits } from './karaoke-zip.ts';

export interface TrackSource {
  /** Audio, video, a ZIP or a BIN. */
  path: string;
  /** What its owner calls it. A BIN is known by nothing else. */
  fileName: string;
  /** Which song of a ZIP, from 0. It may be left out if there is only one. */
  song?: number | undefined;
  graphicsPath?: string | undefined;
  /** Timed lyrics, which are drawn if there are no graphics. */
  lyricsPath?: string | undefined;
  /** Draw the lyrics even if there are. */
  prefersLyrics?: boolean;
}

export interface UnpackSettings extends BinHints {
  scratchFolder: string;
  zipLimits?: ZipLimits | undefined;
  signal: AbortSignal;
}

export interface UnpackedTrack {
  /** The source itself, or a file in the scratch folder. */
  audioPath: string;
  graphics: Uint8Array | undefined;
  /** The bytes of a lyrics file. */
  lyrics: Uint8Array | undefined;
  warnings: string[];
}

export async function packagingOf({ path, fileName }: TrackSource): Promise<'zip' | 'bin' | 'plain'> {
  const refusal = proprietaryRefusal(fileName);
  if (refusal) throw refusal;
  if (!(await stat(path).catch(() => undefined))?.isFile()) throw new StemhouseError('not_found', 'No such file.');
  if (/\.bin$/i.test(fileName)) return 'bin';
  await using file = await open(path);
  const opening = Buffer.alloc(4);
  await file.read(opening);
  return ['PK\x03\x04', 'PK\x05\x06'].includes(opening.toString('latin1')) ? 'zip' : 'plain';
}

async function loadGraphics(sizeBytes: number, read: () => Promise<Uint8Array>): Promise<Uint8Array> {
  if (sizeBytes < PACKET_BYTES) throw new StemhouseError('empty_file', 'The CDG file is empty.');
  if (sizeBytes > MAX_GRAPHICS_BYTES) {
    throw new StemhouseError('file_too_large', `The CDG file is over ${MAX_GRAPHICS_BYTES / 1e6} MB.`);
  }
  const graphics = await read();
  if (!looksLikeGraphics(graphics)) throw new StemhouseError('unsupported_media', 'The CDG file holds no CD+G.');
  return graphics;
}

export async function readGraphicsFile(path: string): Promise<Uint8Array> {
  return loadGraphics((await stat(path)).size, () => readFile(path));
}

/** Reads one byte past the limit at most, which is enough for the parser to refuse the file. */
export function readTextFile(path: string, maxBytes: number): Promise<Buffer> {
  return buffer(createReadStream(path, { end: maxBytes }));
}

/** The paths of the songs in a ZIP. */
export async function songsInZip(path: string): Promise<string[]> {
  using zip = await KaraokeZip.open(path, DEFAULT_ZIP_LIMITS);
  return zip.songs.map(({ audio }) => audio.path);
}

async function unpackZip({ path, song }: TrackSource, settings: UnpackSettings): Promise<UnpackedTrack> {
  const { scratchFolder, zipLimits = DEFAULT_ZIP_LIMITS, signal } = settings;
  using zip = await KaraokeZip.open(path, zipLimits);
  if (song === undefined && zip.songs.length > 1) {
    throw new StemhouseError(
      'unsupported_media',
      `The ZIP holds ${zip.songs.length} songs. Unpack it, or zip each singly.`,
    );
  }
  const { audio, graphics, lyrics } = zip.songs[song ?? 0]!;
  const audioPath = join(scratchFolder, 'unzipped');
  await zip.extract(audio, audioPath, signal);
  const text = lyrics && lyrics.entry.uncompressedSize <= MAX_LYRICS_BYTES ? await zip.read(lyrics, signal) : undefined;
  return {
    audioPath,
    graphics: graphics && (await loadGraphics(graphics.entry.uncompressedSize, () => zip.read(graphics, signal))),
    lyrics: text && holdsTimedLyrics(text) ? text : undefined,
    warnings: [],
  };
}

async function unpackBin({ path }: TrackSource, settings: UnpackSettings): Promise<UnpackedTrack> {
  const contents = await readBin(path, settings, settings.signal);
  const audioPath = join(settings.scratchFolder, 'disc.wav');
  await extractBinAudio(path, contents, audioPath, settings.signal);
  return { audioPath, graphics: contents.graphics, lyrics: undefined, warnings: contents.warnings };
}

/** Brings any source to one form: a file that ffmpeg can read, and its graphics. The source is only read. */
export async function unpackTrack(source: TrackSource, settings: UnpackSettings): Promise<UnpackedTrack> {
  const packaging = await packagingOf(source);
  const track =
    packaging === 'plain'
      ? { audioPath: source.path, graphics: undefined, lyrics: undefined, warnings: [] }
      : await (packaging === 'zip' ? unpackZip : unpackBin)(source, settings);
  const { graphicsPath, lyricsPath, prefersLyrics } = source;
  const lyrics = lyricsPath === undefined ? track.lyrics : await readTextFile(lyricsPath, MAX_LYRICS_BYTES);
  if (lyrics && prefersLyrics) return { ...track, graphics: undefined, lyrics };
  const graphics = track.graphics ?? (graphicsPath === undefined ? undefined : await readGraphicsFile(graphicsPath));
  return { ...track, graphics, lyrics: graphics ? undefined : lyrics };
}
