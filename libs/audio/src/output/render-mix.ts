import { rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type AudioSelection, type MixFormat, STEM_FILE, StemhouseError } from '#domain';
import { addScaled, type AudioBlock, BLOCK_FRAMES, silentBlock } from '../dsp/audio-block.ts';
import { FrameWindow } from '../dsp/frame-window.ts';
import { resample, resampledLength } from '../ffmpeg/resample.ts';
import { decodeAudio, decodedChannels } from '../input/decode-audio.ts';
import { type MediaInfo, probeMedia } from '../input/probe-media.ts';
import { readTags } from '../input/read-tags.ts';
import { NO_TAGS, type Tags, tagsForStem, tagsOfSong } from '../tags/tags.ts';
import { chooseEncoding, throwEncodeFailure } from './encoding.ts';
import { createScratchFolder } from './scratch-folder.ts';
import { STEM_FILE_ENCODING, writeStemFile } from './stem-file.ts';
import { VideoWriter } from './video-writer.ts';
import { writeSignals } from './write-signals.ts';

export interface MixRequest {
  /** Stems of one job, each with a linear gain. For a stem file, its four in their order. */
  tracks: { path: string; gain: number; name?: string }[];
  outputPath: string;
  format: MixFormat;
  /** For `mp4`: the file that the stems came from, and which of its audio they are. */
  original?: { path: string; selection: AudioSelection } | undefined;
  /** By default the first track's, as `Song (Mix)`, or for a stem file as `Song`. */
  tags?: Tags;
  /** By default the longest track's. Give it for m4a, which decodes with padding. */
  durationSeconds?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface MixResult {
  durationSeconds: number;
  /** Below 1 if the whole mix was turned down so as not to clip. */
  gain: number;
}

/** The sum, and for a stem file each track after it, all in stereo. */
async function* sumTracks(request: MixRequest, media: MediaInfo[], frames: number): AsyncGenerator<AudioBlock> {
  const channels = decodedChannels(media[0]!);
  await using decoders = new AsyncDisposableStack();
  const sources = request.tracks
    .map(({ path, gain }, index) => ({
      gain,
      blocks: decoders.use(decodeAudio(path, media[index]!, { signal: request.signal })),
      window: new FrameWindow(channels),
    }))
    .filter(({ gain }) => gain !== 0);

  for (let position = 0; position < frames; position += BLOCK_FRAMES) {
    const length = Math.min(BLOCK_FRAMES, frames - position);
    const sum = silentBlock(channels, length);
    const signals = [sum];
    for (const { gain, blocks, window } of sources) {
      await window.fillTo(position + length, blocks);
      const block = window.read(position, length);
      for (const [channel, samples] of block.entries()) addScaled(sum[channel]!, samples, gain);
      signals.push(block);
      window.discardBefore(position + length);
    }
    yield request.format === STEM_FILE ? signals.flatMap(([left, right = left]) => [left!, right!]) : sum;
  }
}

async function openVideo({ original, signal }: MixRequest): Promise<VideoWriter> {
  if (!original) throw new TypeError('An mp4 mix needs the original.');
  const { path, selection } = original;
  return VideoWriter.open(path, await probeMedia(path, { maxDurationSeconds: Infinity, selection, signal }), {
    signal,
  });
}

async function tagsOfMix({ tracks, format, signal }: MixRequest, media: MediaInfo): Promise<Tags> {
  const { path, name } = tracks[0]!;
  const song = tagsOfSong(await readTags(path, media, signal ?? new AbortController().signal), name);
  return format === STEM_FILE ? song : tagsForStem(song, 'mix');
}

/** Sums tracks into one file, which appears whole or not at all. It keeps the first track's bit depth. */
export async function renderMix(request: MixRequest): Promise<MixResult> {
  const { tracks, outputPath, format, signal } = request;
  if (tracks.length === 0 || !tracks.every(({ gain }) => Number.isFinite(gain))) {
    throw new StemhouseError('invalid_request', 'A mix needs at least one track, and a finite gain for each.');
  }
  const media = await Promise.all(tracks.map(({ path }) => probeMedia(path, { maxDurationSeconds: Infinity, signal })));
  const first = media[0]!;
  if (media.some(({ sampleRate, channels }) => sampleRate !== first.sampleRate || channels !== first.channels)) {
    throw new StemhouseError('unsupported_option', 'The tracks of a mix must have the same sample rate and channels.');
  }

  const video = format === 'mp4' ? await openVideo(request) : undefined;
  const tags = request.tags ?? (await tagsOfMix(request, first));
  const isStemFile = format === STEM_FILE;
  const encoding = isStemFile
    ? STEM_FILE_ENCODING
    : chooseEncoding({ format: format === 'mp4' ? 'm4a' : format }, first);
  const signals = isStemFile ? 1 + tracks.length : 1;
  const { channels, sampleRate } = encoding;
  const durationSeconds = request.durationSeconds ?? Math.max(...media.map((track) => track.durationSeconds));
  const inputFrames = Math.max(1, Math.round(durationSeconds * first.sampleRate));
  const frames = resampledLength(inputFrames, first.sampleRate, sampleRate);
  const sum = sumTracks(request, media, inputFrames);
  const mix = resample(sum, { channels: signals * channels, fromRate: first.sampleRate, toRate: sampleRate, frames });

  await using scratch = await createScratchFolder(dirname(outputPath));
  const path = join(scratch.path, 'mix');
  const parts = Array.from({ length: signals }, (_, index) => `${path}-${index}`);
  const files = video || isStemFile ? parts.map((part) => ({ path: part, tags: NO_TAGS })) : [{ path, tags }];
  const gain = await writeSignals(mix, { files, encoding, frames, signal });
  await video?.write(parts[0]!, { path, tags });
  if (isStemFile) await writeStemFile(parts, path, tags, signal);
  await rename(path, outputPath).catch(throwEncodeFailure);
  return { durationSeconds: frames / sampleRate, gain };
}
