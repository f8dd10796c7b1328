import { rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type OutputFormat, StemhouseError } from '#domain';
import { addScaled, type AudioBlock, BLOCK_FRAMES, silentBlock } from '../dsp/audio-block.ts';
import { FrameWindow } from '../dsp/frame-window.ts';
import { resample, resampledLength } from '../ffmpeg/resample.ts';
import { decodeAudio, decodedChannels } from '../input/decode-audio.ts';
import { type MediaInfo, probeMedia } from '../input/probe-media.ts';
import { chooseEncoding, throwEncodeFailure } from './encoding.ts';
import { createScratchFolder } from './scratch-folder.ts';
import { writeSignals } from './write-signals.ts';

export interface MixRequest {
  /** Stems of one job, each with a linear gain. */
  tracks: { path: string; gain: number }[];
  outputPath: string;
  format: OutputFormat;
  /** By default the longest track's. Give it for m4a, which decodes with padding. */
  durationSeconds?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface MixResult {
  durationSeconds: number;
  /** Below 1 if the whole mix was turned down so as not to clip. */
  gain: number;
}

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
    for (const { gain, blocks, window } of sources) {
      await window.fillTo(position + length, blocks);
      for (const [channel, samples] of window.read(position, length).entries()) addScaled(sum[channel]!, samples, gain);
      window.discardBefore(position + length);
    }
    yield sum;
  }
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

  const encoding = chooseEncoding({ format }, first);
  const { channels, sampleRate } = encoding;
  const durationSeconds = request.durationSeconds ?? Math.max(...media.map((track) => track.durationSeconds));
  const inputFrames = Math.max(1, Math.round(durationSeconds * first.sampleRate));
  const frames = resampledLength(inputFrames, first.sampleRate, sampleRate);
  const sum = sumTracks(request, media, inputFrames);
  const mix = resample(sum, { channels, fromRate: first.sampleRate, toRate: sampleRate, frames });

  await using scratch = await createScratchFolder(dirname(outputPath));
  const path = join(scratch.path, 'mix');
  const gain = await writeSignals(mix, { files: [{ path, tags: { text: new Map() } }], encoding, frames, signal });
  await rename(path, outputPath).catch(throwEncodeFailure);
  return { durationSeconds: frames / sampleRate, gain };
}
