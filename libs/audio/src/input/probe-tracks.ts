import { stat } from 'node:fs/promises';
import { type AudioTrack, StemhouseError } from '#domain';
import { type AudioBlock, frameCount, peakOf } from '../dsp/audio-block.ts';
import { labelTracks, readHeader, type TrackLabel } from './audio-tracks.ts';
import { type MediaInfo, probeMedia, type ProbeOptions, probeSeconds } from './probe-media.ts';

/** Each costs a decode. */
const MAX_TRACKS = 32;
const OUTLINE_POINTS = 160;

/** A waveform's outline, for a stream whose length is not known yet. */
class Outline {
  #peaks: number[] = [];
  #framesEach = 64;
  #frames = 0;

  push(block: AudioBlock): void {
    for (let from = 0; from < frameCount(block);) {
      const to = Math.min(frameCount(block), from + this.#framesEach - (this.#frames % this.#framesEach));
      const at = Math.floor(this.#frames / this.#framesEach);
      this.#peaks[at] = Math.max(this.#peaks[at] ?? 0, ...block.map((samples) => peakOf(samples.subarray(from, to))));
      this.#frames += to - from;
      from = to;
      if (this.#frames === 32 * OUTLINE_POINTS * this.#framesEach) {
        this.#peaks = this.#slices(this.#peaks.length / 2).map((slice) => Math.max(...slice));
        this.#framesEach *= 2;
      }
    }
  }

  /** The mean of the peaks in each slice: the highest alone would draw any mastered song as a block. */
  finish(): number[] {
    const means = this.#slices(OUTLINE_POINTS).map((slice) => slice.reduce((sum, peak) => sum + peak) / slice.length);
    return means.map((mean) => Math.min(100, Math.round(100 * mean)));
  }

  #slices(count: number): number[][] {
    const edge = (slice: number): number => Math.floor((slice * this.#peaks.length) / count);
    return Array.from({ length: count }, (_, at) => this.#peaks.slice(edge(at), Math.max(edge(at) + 1, edge(at + 1))));
  }
}

type Outcome =
  { media: MediaInfo; outline: number[]; error?: undefined } | { media?: undefined; error: StemhouseError };

async function attempt(path: string, options: ProbeOptions): Promise<Outcome> {
  let outline = new Outline();
  const listen = (): ((block: AudioBlock) => void) => (outline = new Outline()).push.bind(outline);
  try {
    return { media: await probeMedia(path, { ...options, listen }), outline: outline.finish() };
  } catch (error) {
    if (error instanceof StemhouseError && error.httpStatus === 422) return { error };
    throw error;
  }
}

function describeTrack({ number, isDefault, language, title, codec }: TrackLabel, outcome: Outcome): AudioTrack {
  const { media, error } = outcome;
  return {
    number,
    default: isDefault,
    language: language ?? null,
    title: title ?? null,
    codec,
    duration_seconds: media?.durationSeconds ?? null,
    sample_rate: media?.sampleRate ?? null,
    channels: media?.channels ?? null,
    outline: outcome.media ? outcome.outline : [],
    error: error?.message ?? null,
    error_code: error?.code ?? null,
  };
}

/**
 * Measures each of a file's audio tracks, so that any can be priced. `media` is the default track, or if that cannot
 * be used the first that can. The file is refused only if none can.
 */
export async function probeTracks(
  path: string,
  options: Pick<ProbeOptions, 'maxDurationSeconds'> & { signal: AbortSignal },
): Promise<{ media: MediaInfo; audioTracks: AudioTrack[] }> {
  const usual = await attempt(path, options);
  if (usual.error?.code === 'decode_timeout') throw usual.error;
  const labels = usual.media?.tracks ?? labelTracks((await readHeader(path, options.signal)).tracks);

  // The other tracks share the time of one, so that a file cannot hold a worker for longer by having many.
  const deadline = performance.now() + 1000 * probeSeconds((await stat(path)).size);
  const audioTracks: AudioTrack[] = [];
  let { media } = usual;
  for (const label of labels.filter(({ number, isDefault }) => number <= MAX_TRACKS || isDefault)) {
    const timeoutSeconds = Math.max(0, Math.ceil((deadline - performance.now()) / 1000));
    const selection = { audio_track: label.number };
    const outcome = label.isDefault ? usual : await attempt(path, { ...options, selection, timeoutSeconds });
    audioTracks.push(describeTrack(label, outcome));
    media ??= outcome.media && {
      ...outcome.media,
      warnings: [`The default audio track cannot be used, so another must be chosen. ${usual.error!.message}`],
    };
  }
  if (!media) throw usual.error!;
  return { media, audioTracks };
}
