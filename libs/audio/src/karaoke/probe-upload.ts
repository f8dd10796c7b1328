import {
  type AudioTrack,
  holdsTimedLyrics,
  MAX_LYRICS_BYTES,
  mergeDetails,
  pileRole,
  readLyrics,
  StemhouseError,
  type TrackDetails,
} from '#domain';
import type { MediaInfo } from '../input/probe-media.ts';
import { probeTracks } from '../input/probe-tracks.ts';
import { readTags } from '../input/read-tags.ts';
import { detailsFromTags } from './detail-tags.ts';
import {
  packagingOf,
  readGraphicsFile,
  readTextFile,
  type TrackSource,
  type UnpackSettings,
  unpackTrack,
} from './sources/track-source.ts';

export interface UploadFacts {
  kind: 'audio' | 'zip' | 'bin' | 'graphics' | 'lyrics';
  /** Of the audio, if there is any. */
  media?: MediaInfo;
  audioTracks?: AudioTrack[];
  hasGraphics: boolean;
  details: TrackDetails;
}

type ProbeSettings = UnpackSettings & { maxDurationSeconds: number };

async function probeAudio(path: string, settings: ProbeSettings): Promise<UploadFacts & { media: MediaInfo }> {
  const { media, audioTracks } = await probeTracks(path, settings);
  const tags = await readTags(path, media, settings.signal);
  return { kind: 'audio', media, audioTracks, hasGraphics: false, details: detailsFromTags(tags) };
}

function detailsOfLyrics(bytes: Uint8Array): TrackDetails {
  try {
    return readLyrics(bytes).details;
  } catch {
    return {}; // The export can name their code page, and reports what is still wrong then.
  }
}

/** Undefined for a file that is none of karaoke's own. */
async function probeKaraoke(source: TrackSource, settings: ProbeSettings): Promise<UploadFacts | undefined> {
  const kind = await packagingOf(source);
  if (kind !== 'plain') {
    const { audioPath, graphics, lyrics, warnings } = await unpackTrack(source, settings);
    const { media, audioTracks, details: tags } = await probeAudio(audioPath, settings);
    const details = mergeDetails(lyrics && detailsOfLyrics(lyrics), tags);
    const hasGraphics = (graphics ?? lyrics) !== undefined;
    return { kind, media: { ...media, warnings: [...warnings, ...media.warnings] }, audioTracks, hasGraphics, details };
  }
  const role = pileRole(source.fileName);
  if (role === 'graphics') {
    await readGraphicsFile(source.path);
    return { kind: role, hasGraphics: true, details: {} };
  }
  const text = role === 'lyrics' ? await readTextFile(source.path, MAX_LYRICS_BYTES) : undefined;
  if (text && holdsTimedLyrics(text)) return { kind: 'lyrics', hasGraphics: false, details: detailsOfLyrics(text) };
  return undefined;
}

/** Finds out what an uploaded file is. Its name may suggest a karaoke format, but audio under any name is audio. */
export async function probeUpload(source: TrackSource, settings: ProbeSettings): Promise<UploadFacts> {
  const facts = await probeKaraoke(source, settings).catch(async (error: unknown) => {
    const isMisnamed = error instanceof StemhouseError && error.code === 'unsupported_media';
    if (!isMisnamed || /\.zip$/i.test(source.fileName)) throw error;
    return probeAudio(source.path, settings).catch(() => {
      throw error;
    });
  });
  return facts ?? probeAudio(source.path, settings);
}
