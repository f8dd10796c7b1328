import { stat } from 'node:fs/promises';
import { asksForStretch, type AudioSelection, StemhouseError, stretchFrames } from '#domain';
import {
  chooseTrack,
  isPlainAudio,
  labelTracks,
  otherTracksWarning,
  readHeader,
  type TrackLabel,
} from './audio-tracks.ts';
import { type ChannelLayout, NO_GUESSED_SURROUND } from './channels.ts';
import { codecEdges, edgeOptions } from './codec-edges.ts';
import { type Count, countFrames, type Counting, type Decoder, type Listen, tooLong } from './count-frames.ts';
import { decodeAudio } from './decode-audio.ts';
import { widestFormatFilter } from './format-changes.ts';
import type { InputLog, LoggedTrack } from './input-log.ts';
import { placeAudio, type Timeline } from './timeline.ts';
import { isCutShort } from './truncation.ts';

export type SampleFormat = 's16' | 's24' | 's32' | 'f32';

export interface MediaInfo extends ChannelLayout {
  /** Of the chosen track or its stretch, with gaps filled. By decoded length, whatever the header says. */
  durationSeconds: number;
  frames: number;
  /** How many frames of the track come before the stretch. */
  startFrame: number;
  isStretch: boolean;
  sampleRate: number;
  codec: string;
  container: string;
  /** The smallest format that keeps the input's depth. Lossy codecs have none and count as 16 bits. */
  sampleFormat: SampleFormat;
  lossless: boolean;
  track: TrackLabel;
  tracks: TrackLabel[];
  /** A moving picture. It starts `startSeconds` after the first decoded frame, so before it if that is negative. */
  video: { streamIndex: number; codec: string; startSeconds: number } | undefined;
  warnings: string[];
  decoder: Decoder;
  timeline: Timeline;
}

export interface ProbeOptions {
  maxDurationSeconds: number;
  selection?: AudioSelection | undefined;
  /** Gives a function that hears all that `decodeAudio` will yield. Each call starts afresh; the last one counts. */
  listen?: Listen | undefined;
  signal?: AbortSignal | undefined;
  /** By default a minute, and a second more for each megabyte. */
  timeoutSeconds?: number;
}

const LOSSLESS_CODEC = /^(pcm_|dsd_|flac|alac|ape|wavpack|tta|tak|truehd|mlp|wmalossless|mp4als)/;
/** The containers with timestamps, and the least step in them that means lost audio. ASF's wander the most. */
// prettier-ignore
const SHORTEST_JUMP_SECONDS: Partial<Record<string, number>> = {
  matroska: 0.008, mov: 0.008, mpegts: 0.008, mpeg: 0.008, flv: 0.008, avi: 0.008, mxf: 0.008, ogg: 0.03, asf: 0.2,
};
/** Read past a stretch's end, so that a gap just before it is still borne out. */
const LOOKAHEAD_SECONDS = 3;

export const probeSeconds = (fileBytes: number): number => 60 + Math.floor(fileBytes / 1e6);

function explainNoAudio(log: InputLog, decoderRan: boolean): StemhouseError {
  if (log.indexMissing) {
    return new StemhouseError(
      'unsupported_media',
      'The MP4 file has no index. It was probably cut short in a download.',
    );
  }
  if (!log.container) {
    return new StemhouseError('unsupported_media', 'The file is not audio or video in a supported format.');
  }
  if (log.tracks.length === 0) return new StemhouseError('no_audio_stream', 'The file has no audio stream.');
  if (decoderRan) return new StemhouseError('empty_file', 'The audio stream holds no samples.');
  return new StemhouseError(
    'unsupported_media',
    'The audio cannot be decoded. It is damaged, protected or in an unknown codec.',
  );
}

function sampleFormatOf({ codec, sampleFormat, statedBits }: LoggedTrack): SampleFormat {
  if (!LOSSLESS_CODEC.test(codec) || sampleFormat === 'u8' || sampleFormat === 's16') return 's16';
  if (sampleFormat === 'flt' || sampleFormat === 'dbl') return 'f32';
  const bits = statedBits ?? 32;
  return bits <= 16 ? 's16' : bits <= 24 ? 's24' : 's32';
}

function timingOf({ container = '', tracks, video }: InputLog, track: TrackLabel): Counting['timing'] {
  const shortestJumpSeconds = SHORTEST_JUMP_SECONDS[container];
  if (shortestJumpSeconds === undefined) return undefined;
  const others = [...tracks.filter(({ sampleRate }) => sampleRate), ...(video ? [video] : [])];
  const streams = [...new Set([track, ...others].map(({ streamIndex }) => streamIndex))];
  return { streams, pictureStream: video?.streamIndex, shortestJumpSeconds };
}

/** Counts the chosen track, and again if the first count shows that it must be asked for differently. */
async function countTrack(
  path: string,
  options: ProbeOptions & { signal: AbortSignal },
  header: InputLog | undefined,
): Promise<{ count: Count; decoder: Decoder; listing: InputLog }> {
  const { selection = {}, maxDurationSeconds, listen, signal } = options;
  if (header?.tracks.length === 0) throw explainNoAudio(header, false);
  const track = header && chooseTrack(labelTracks(header.tracks), selection.audio_track);
  const decoder: Decoder = {
    trackNumber: track?.number ?? 1,
    inputOptions: [...NO_GUESSED_SURROUND, ...edgeOptions(track?.codec ?? '')],
  };
  const enoughSeconds = (selection.end_seconds ?? Infinity) + LOOKAHEAD_SECONDS;
  const timing = track && timingOf(header, track);
  const counting = { decoder, timing, maxDurationSeconds, enoughSeconds, listen, signal };

  let count = await countFrames(path, counting);
  if (!header && SHORTEST_JUMP_SECONDS[count.log.container ?? '']) {
    // Its first bytes misled: a broadcast that starts in mid-packet can open like an MP3.
    return countTrack(path, options, await readHeader(path, signal));
  }
  if (!count.frames && count.failed && timing && timing.streams.length > 1) {
    // Another stream that ffmpeg cannot even copy must not cost the audio.
    timing.streams.length = 1;
    count = await countFrames(path, counting);
  }
  if (count.log.changesFormat) {
    decoder.filter = await widestFormatFilter(path, decoder, signal);
    count = await countFrames(path, counting);
  }
  const listing = header ?? count.log;
  if (!count.frames || listing.tracks.length === 0) throw explainNoAudio(listing, !count.failed && count.frames === 0);
  return { count, decoder, listing };
}

async function measure(path: string, options: ProbeOptions & { signal: AbortSignal }): Promise<MediaInfo> {
  const { selection = {}, maxDurationSeconds, listen, signal } = options;
  const isPart = asksForStretch(selection);
  const header =
    (await isPlainAudio(path)) && (selection.audio_track ?? 1) === 1 ? undefined : await readHeader(path, signal);
  const { count, decoder, listing } = await countTrack(
    path,
    { ...options, listen: isPart ? undefined : listen },
    header,
  );
  const { sampleRate, channels, channelMask, log, sound, picture } = count;
  const logged = listing.tracks[decoder.trackNumber - 1]!;
  const { timeline, frames, pictureStartSeconds, warnings } = placeAudio({
    ...(await codecEdges(path, logged.codec, count)),
    sampleRate,
    decodedFrames: count.frames,
    firstTime: sound?.firstTime ?? 0,
    jumps: sound?.finish() ?? [],
    picture,
  });
  if (timeline.end <= timeline.first) throw explainNoAudio(listing, true);
  if (frames > maxDurationSeconds * sampleRate) throw tooLong(maxDurationSeconds);

  const seconds = frames / sampleRate;
  // ffmpeg counts an ASF file's whole length again from where its sound starts.
  const endSeconds = Math.max(seconds, count.endTime ?? 0) + (log.container === 'asf' ? (sound?.firstTime ?? 0) : 0);
  if (count.failed || (count.reachedEnd && (await isCutShort(path, log, endSeconds)))) {
    warnings.unshift(`The file is cut short or damaged. The ${seconds.toFixed(1)} s that could be read are used.`);
  }
  const tracks = labelTracks(listing.tracks);
  const track = tracks[decoder.trackNumber - 1]!;
  if (tracks.length > 1 && selection.audio_track === undefined) warnings.push(otherTracksWarning(track, tracks.length));

  const stretch = stretchFrames(selection, { frames, sampleRate });
  const startSeconds = pictureStartSeconds - stretch.startFrame / sampleRate;
  const media: MediaInfo = {
    ...stretch,
    durationSeconds: stretch.frames / sampleRate,
    isStretch: stretch.frames < frames,
    sampleRate,
    channels,
    channelMask,
    codec: logged.codec,
    container: listing.container!,
    sampleFormat: sampleFormatOf(logged),
    lossless: LOSSLESS_CODEC.test(logged.codec),
    track,
    tracks,
    video: listing.video && picture?.firstTime !== undefined ? { ...listing.video, startSeconds } : undefined,
    warnings,
    decoder,
    timeline,
  };
  if (listen && (isPart || frames !== count.frames || timeline.silences.length > 0)) {
    const hear = listen(sampleRate);
    for await (const block of decodeAudio(path, media, { signal })) hear(block);
  }
  return media;
}

/** Decodes one of a file's audio tracks to find out what it really holds. It stops as soon as the limit is passed. */
export async function probeMedia(path: string, options: ProbeOptions): Promise<MediaInfo> {
  const file = await stat(path).catch(() => undefined);
  if (!file?.isFile()) throw new StemhouseError('not_found', 'No such file.');
  if (file.size === 0) throw new StemhouseError('empty_file', 'The file is empty.');

  const timeoutSeconds = options.timeoutSeconds ?? probeSeconds(file.size);
  const timeout = AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000));
  const signal = AbortSignal.any(options.signal ? [options.signal, timeout] : [timeout]);
  try {
    return await measure(path, { ...options, signal });
  } catch (error) {
    options.signal?.throwIfAborted();
    if (!timeout.aborted) throw error;
    throw new StemhouseError('decode_timeout', `The file could not be decoded within ${timeoutSeconds} seconds.`);
  }
}
