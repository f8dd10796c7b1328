import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { StemhouseError } from '#domain';
import { addScaled, type AudioStream, BLOCK_FRAMES } from '../dsp/audio-block.ts';
import { FrameWindow } from '../dsp/frame-window.ts';
import { findTracks, referenceFile } from '../evaluation/find-tracks.ts';
import { resample, resampledLength } from '../ffmpeg/resample.ts';
import { decodeAudio, decodedChannels } from '../input/decode-audio.ts';
import { probeMedia } from '../input/probe-media.ts';
import type { Song, SongAudio } from './spectrum-store.ts';

/** Lossy encoders pad a file's end by less than this. */
const LENGTH_TOLERANCE_SECONDS = 0.1;

/** From the mixture and its stems to the stems and what they leave. A mono stem stands for both sides. */
async function* withRest([mixture, ...stems]: SongAudio[]): AudioStream {
  const { channels, frames } = mixture!;
  const readers = [mixture!, ...stems].map((file) => ({
    window: new FrameWindow(file.channels),
    blocks: file.sources[Symbol.asyncIterator](),
  }));
  try {
    for (let start = 0; start < frames; start += BLOCK_FRAMES) {
      const length = Math.min(BLOCK_FRAMES, frames - start);
      for (const { window, blocks } of readers) {
        await window.fillTo(start + length, blocks);
        window.discardBefore(start);
      }
      const [rest, ...parts] = readers.map(({ window }) => window.read(start, length));
      const tracks = parts.flatMap((part) => rest!.map((_, channel) => part[channel] ?? part[0]!));
      for (const [index, samples] of tracks.entries()) addScaled(rest![index % channels]!, samples, -1);
      yield [...tracks, ...rest!];
    }
  } finally {
    await Promise.allSettled(readers.map(async ({ blocks }) => blocks.return?.()));
  }
}

async function openSong(name: string, paths: string[], sampleRate: number, signal: AbortSignal): Promise<SongAudio> {
  const files: SongAudio[] = [];
  for (const path of paths) {
    const subject = `${name}/${basename(path)}`;
    const media = await probeMedia(path, { maxDurationSeconds: Infinity, signal }).catch((error: unknown) => {
      throw error instanceof StemhouseError ? new StemhouseError(error.code, `${subject}: ${error.message}`) : error;
    });
    const size = {
      channels: decodedChannels(media),
      frames: resampledLength(media.frames, media.sampleRate, sampleRate),
    };
    const [mixture = size] = files;
    if (Math.abs(size.frames - mixture.frames) > LENGTH_TOLERANCE_SECONDS * sampleRate) {
      const [own, expected] = [size, mixture].map(({ frames }) => (frames / sampleRate).toFixed(1));
      throw new StemhouseError('unsupported_media', `${subject} lasts ${own!} s, but the mixture ${expected!} s.`);
    }
    if (size.channels > mixture.channels) {
      throw new StemhouseError('unsupported_media', `${subject} is stereo, but the mixture is mono.`);
    }
    const rates = { fromRate: media.sampleRate, toRate: sampleRate };
    files.push({ ...size, sources: resample(decodeAudio(path, media, { signal }), { ...size, ...rates }) });
  }
  return { ...files[0]!, sources: withRest(files) };
}

async function identityOf(path: string): Promise<string> {
  const { size, mtimeMs } = await stat(path).catch((cause: unknown) => {
    throw new StemhouseError('not_found', `${path} cannot be read.`, { cause });
  });
  return JSON.stringify([resolve(path), size, mtimeMs]);
}

/** The tracks that `evaluate` would find, less those that lack one of the stems. */
export async function findSongs(directory: string, stems: string[], warn: (message: string) => void): Promise<Song[]> {
  const tracks = await findTracks(directory);
  const unknown = stems.find((stem) => !tracks.some((track) => referenceFile(track, stem)));
  if (unknown !== undefined) {
    const present = [...new Set(tracks.flatMap(({ references }) => Object.keys(references)))].join(', ');
    const others = present ? `There are: ${present}.` : 'There are only mixtures.';
    throw new StemhouseError('not_found', `No song has a stem named ${unknown}. ${others}`);
  }
  const songs: Song[] = [];
  for (const track of tracks) {
    const { name, mixture } = track;
    const missing = stems.filter((stem) => !referenceFile(track, stem));
    if (missing.length > 0) {
      warn(`${name} is left out: it has no ${missing.join(' or ')}. Give it a silent file if none is played.`);
      continue;
    }
    const paths = [mixture, ...stems.map((stem) => referenceFile(track, stem)!)];
    const identity = (await Promise.all(paths.map(identityOf))).join();
    songs.push({ name, identity, open: (sampleRate, signal) => openSong(name, paths, sampleRate, signal) });
  }
  if (songs.length > 0) return songs;
  throw new StemhouseError('not_found', `No song has all of ${stems.join(', ')}.`);
}
