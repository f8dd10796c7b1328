import { text } from 'node:stream/consumers';
import { type ExportOptions, mergeDetails, showsGraphics, type TrackDetails } from '#domain';
import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import { parseInputLog } from '../input/input-log.ts';
import { probeMedia } from '../input/probe-media.ts';
import { parseMetadata, readTags } from '../input/read-tags.ts';
import { detailsFromTags } from './detail-tags.ts';
import { readBin } from './sources/karaoke-bin.ts';
import { readTrackLyrics } from './sources/track-lyrics.ts';
import { packagingOf, type TrackSource, type UnpackSettings, unpackTrack } from './sources/track-source.ts';

/** Reads only the start of most files, since a whole pile is inspected before its first track is written. */
async function readDetails(path: string, signal: AbortSignal): Promise<TrackDetails> {
  await using ffmpeg = await FfmpegProcess.start('-map_chapters -1 -f ffmetadata pipe:1'.split(' '), {
    untrustedInput: path,
    logLevel: 'info',
    signal,
  });
  const metadata = await text(ffmpeg.output);
  const exit = await ffmpeg.exit;
  const { tracks, container } = parseInputLog(exit.log);
  if (exit.code === 0 && tracks.length > 0 && container !== 'ogg')
    return detailsFromTags({ text: parseMetadata(metadata) });
  // The probe names what is wrong with a file, and finds Ogg's tags.
  const media = await probeMedia(path, { maxDurationSeconds: Infinity, signal });
  return detailsFromTags(await readTags(path, media, signal));
}

/** What a track says of itself. Throws if it cannot be exported, as far as that shows without decoding it. */
export async function inspectTrack(
  source: TrackSource,
  settings: UnpackSettings & Pick<ExportOptions, 'format' | 'encoding'>,
): Promise<TrackDetails> {
  if ((await packagingOf(source)) === 'bin') {
    await readBin(source.path, settings, settings.signal);
    return {};
  }
  const { audioPath, lyrics } = await unpackTrack(source, settings);
  const fromLyrics =
    lyrics && showsGraphics(settings.format) ? readTrackLyrics(lyrics, settings.encoding).details : undefined;
  return mergeDetails(fromLyrics, await readDetails(audioPath, settings.signal));
}
