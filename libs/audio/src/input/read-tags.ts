import { buffer } from 'node:stream/consumers';
import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import type { MediaInfo } from './probe-media.ts';

export interface Tags {
  /** By ffmpeg's names for them, in lower case: `title`, `artist`, `album_artist`, `track`. */
  text: Map<string, string>;
  cover?: { mimeType: string; bytes: Buffer };
}

/** These describe the container, the encoding or the loudness of the input, and would be wrong on a stem. */
const NOT_CARRIED =
  /^(encoder|encoded_by|encoder_options|major_brand|minor_version|compatible_brands|handler_name|vendor_id|creation_time|duration|tlen|bps|number_of_|_statistics|itun|replaygain|r128|mp3gain|id3v2_priv|waveformatextensible|cuesheet|coding_history|time_reference|wm\/|wmfsdk|isvbr|deviceconformance|com\.(apple|android))/;
/** A FLAC metadata block holds under 16 MiB. */
const MAX_COVER_BYTES = 15_000_000;
const MAX_VALUE_CHARACTERS = 65_536;
const TIMEOUT_MS = 60_000;

async function extract(path: string, args: string[], signal: AbortSignal): Promise<Buffer> {
  await using ffmpeg = await FfmpegProcess.start([...args, 'pipe:1'], {
    untrustedInput: path,
    signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
  });
  const bytes = await buffer(ffmpeg.output);
  return (await ffmpeg.exit).code === 0 ? bytes : Buffer.alloc(0);
}

/** Reads ffmpeg's metadata text: `key=value` lines, with a backslash before any special character. */
export function parseMetadata(text: string): Map<string, string> {
  const unescape = (escaped: string): string => escaped.replace(/\\(.)/gs, '$1');
  const tags = new Map<string, string>();
  for (const [line] of text.matchAll(/(?:\\.|[^\\\n])+/gs)) {
    const match = /^((?:\\.|[^\\=])+)=(.+)$/s.exec(line);
    if (!match || line.length > MAX_VALUE_CHARACTERS) continue;
    const key = unescape(match[1]!).toLowerCase();
    if (!NOT_CARRIED.test(key)) tags.set(key, unescape(match[2]!));
  }
  return tags;
}

export async function readTags(path: string, media: MediaInfo, signal: AbortSignal): Promise<Tags> {
  if (!media.cover && media.tagNames.every((name) => NOT_CARRIED.test(name))) return { text: new Map() };

  // Ogg keeps its tags on the stream; other containers keep them on the file.
  const source = media.container === 'ogg' ? '0:s:a:0' : '0';
  const metadata = await extract(path, ['-map_metadata', source, '-map_chapters', '-1', '-f', 'ffmetadata'], signal);
  const text = parseMetadata(metadata.toString());
  if (!media.cover) return { text };

  const { streamIndex, mimeType } = media.cover;
  const bytes = await extract(
    path,
    ['-map', `0:${streamIndex}`, '-c', 'copy', '-frames:v', '1', '-f', 'image2pipe'],
    signal,
  );
  return bytes.length > 0 && bytes.length <= MAX_COVER_BYTES ? { text, cover: { mimeType, bytes } } : { text };
}

/** `Song` becomes `Song (Vocals)`. */
export function tagsForStem(tags: Tags, stemName: string): Tags {
  const label = stemName.charAt(0).toUpperCase() + stemName.slice(1);
  const title = tags.text.get('title');
  return { ...tags, text: new Map([...tags.text, ['title', title ? `${title} (${label})` : label]]) };
}
