import { type ExportOptions, mergeDetails, showsGraphics, type TrackDetails } from '#domain';
import { readHeader } from '../input/audio-tracks.ts';
import { probeMedia } from '../input/probe-media.ts';
import { readFileTags } from '../input/read-tags.ts';
import { detailsFromTags } from './detail-tags.ts';
import { readBin } from './sources/karaoke-bin.ts';
import { readTrackLyrics } from './sources/track-lyrics.ts';
import { packagingOf, type TrackSource, type UnpackSettings, unpackTrack } from './sources/track-source.ts';

/** Reads only the start of most files, since a whole pile is inspected before its first track is written. */
async function readDetails(path: string, signal: AbortSignal): Promise<TrackDetails> {
  // The probe names what is wrong with a file.
  if ((await readHeader(path, signal)).tracks.length === 0)
    await probeMedia(path, { maxDurationSeconds: Infinity, signal });
  return detailsFromTags((await readFileTags(path, signal)).tags);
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
