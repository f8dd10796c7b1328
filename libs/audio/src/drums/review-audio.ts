import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type AudioStream, frameCount } from '../dsp/audio-block.ts';
import { resample, resampledLength } from '../ffmpeg/resample.ts';
import { decodeAudio } from '../input/decode-audio.ts';
import { type MediaInfo, probeMedia, type SampleFormat } from '../input/probe-media.ts';
import { chooseEncoding, type Encoding, throwEncodeFailure } from '../output/encoding.ts';
import { wavHeader } from '../output/wav-encoder.ts';
import { writeSignals } from '../output/write-signals.ts';
import type { DrumSource } from './drum-types.ts';

/** Fine enough to draw a few seconds across a screen. Closer than that, the samples themselves are few enough to fetch. */
const FRAMES_PER_PEAK_PAIR = 128;

export interface ReviewTrack {
  path: string;
  channels: number;
  sampleFormat: SampleFormat;
  dataOffsetBytes: number;
}

export interface ReviewAudio {
  sampleRate: number;
  frames: number;
  drums: ReviewTrack;
  song: ReviewTrack | undefined;
  stemGain: number;
  /** Signed bytes: the lowest and the highest sample of each stretch of the drums. 127 stands for `fullScale`. */
  peaks: { path: string; framesPerPair: number; fullScale: number };
}

/** Passes a stream on, and notes the lowest and highest sample of each stretch in `extremes`. */
async function* watchExtremes(stream: AudioStream, extremes: Float32Array): AudioStream {
  let position = 0;
  for await (const block of stream) {
    for (const samples of block) {
      for (let frame = 0; frame < samples.length; frame++) {
        const sample = samples[frame]!;
        const at = 2 * Math.floor((position + frame) / FRAMES_PER_PEAK_PAIR);
        if (sample < extremes[at]!) extremes[at] = sample;
        else if (sample > extremes[at + 1]!) extremes[at + 1] = sample;
      }
    }
    position += frameCount(block);
    yield block;
  }
}

async function writeTrack(
  stream: AudioStream,
  output: { path: string; encoding: Encoding; frames: number; signal: AbortSignal | undefined },
): Promise<{ track: ReviewTrack; gain: number }> {
  const { path, encoding, frames, signal } = output;
  const gain = await writeSignals(stream, { files: [{ path, tags: { text: new Map() } }], encoding, frames, signal });
  const dataOffsetBytes = wavHeader(encoding, frames, 0).length;
  return { track: { path, channels: encoding.channels, sampleFormat: encoding.sampleFormat, dataOffsetBytes }, gain };
}

/**
 * Writes the drums, and the song at the same rate, as plain WAV of their own depth, with the outline of the drums'
 * waveform. Any stretch of such a file can be fetched by byte range and played without a decoder, to the sample.
 */
export async function writeReviewAudio(source: DrumSource, directory: string): Promise<ReviewAudio> {
  const { drumsPath, songPath, stemGain = 1, signal } = source;
  const probe = (path: string): Promise<MediaInfo> => probeMedia(path, { maxDurationSeconds: Infinity, signal });

  const media = source.drumsMedia ?? (await probe(drumsPath));
  const { sampleRate, frames } = media;
  const extremes = new Float32Array(2 * Math.ceil(frames / FRAMES_PER_PEAK_PAIR));
  const drums = await writeTrack(watchExtremes(decodeAudio(drumsPath, media, { signal }), extremes), {
    path: join(directory, 'drums.wav'),
    encoding: chooseEncoding({ format: 'wav' }, media),
    frames,
    signal,
  });

  const highest = extremes.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0) || 1;
  const peaks = {
    path: join(directory, 'peaks'),
    framesPerPair: FRAMES_PER_PEAK_PAIR,
    fullScale: highest * drums.gain,
  };
  const bytes = new Int8Array(extremes.map((sample) => Math.round((sample / highest) * 127)));
  await writeFile(peaks.path, bytes).catch(throwEncodeFailure);

  let song;
  if (songPath) {
    const songMedia = source.songMedia ?? (await probe(songPath));
    const encoding = chooseEncoding({ format: 'wav', sample_rate: sampleRate }, songMedia);
    const songFrames = resampledLength(songMedia.frames, songMedia.sampleRate, sampleRate);
    const stream = resample(decodeAudio(songPath, songMedia, { signal }), {
      channels: encoding.channels,
      fromRate: songMedia.sampleRate,
      toRate: sampleRate,
      frames: songFrames,
    });
    song = await writeTrack(stream, { path: join(directory, 'song.wav'), encoding, frames: songFrames, signal });
  }
  const gainAgainstSong = (stemGain * drums.gain) / (song?.gain ?? 1);
  return { sampleRate, frames, drums: drums.track, song: song?.track, stemGain: gainAgainstSong, peaks };
}
