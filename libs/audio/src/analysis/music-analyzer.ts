import type { AudioBlock } from '../dsp/audio-block.ts';
import { decodeAudio } from '../input/decode-audio.ts';
import { probeMedia, type ProbeOptions } from '../input/probe-media.ts';
import { KeyEstimator } from './key-estimator.ts';
import { MonoFeed } from './mono-feed.ts';
import { TempoEstimator } from './tempo-estimator.ts';

export interface TempoAndKey {
  /** Beats a minute, to a tenth. Null where there is no steady beat. */
  bpm: number | null;
  /** Such as `C# minor`, always with sharps. Null where there are no pitches to go by. */
  key: string | null;
}

export interface FileAnalysis extends TempoAndKey {
  durationSeconds: number;
  warnings: string[];
}

/** Finds the tempo and key of a stream in constant memory. It never changes or keeps a block. */
export class MusicAnalyzer {
  readonly #feed: MonoFeed;
  readonly #tempo: TempoEstimator;
  readonly #key: KeyEstimator;

  static async create(sampleRate: number): Promise<MusicAnalyzer> {
    return new MusicAnalyzer(new MonoFeed(sampleRate), await TempoEstimator.create(), await KeyEstimator.create());
  }

  private constructor(feed: MonoFeed, tempo: TempoEstimator, key: KeyEstimator) {
    this.#feed = feed;
    this.#tempo = tempo;
    this.#key = key;
  }

  push(block: AudioBlock): void {
    const samples = this.#feed.convert(block);
    this.#tempo.push(samples);
    this.#key.push(samples);
  }

  /** Call it once, after the last block. */
  finish(): TempoAndKey {
    const key = this.#key.finish();
    return { bpm: this.#tempo.finish({ hasKey: key !== null }), key };
  }
}

/** Reads a file exactly as a separation does, so the two give the same answer. */
export async function analyzeFile(
  path: string,
  { selection, signal }: Pick<ProbeOptions, 'selection' | 'signal'> = {},
): Promise<FileAnalysis> {
  const media = await probeMedia(path, { maxDurationSeconds: Infinity, selection, signal });
  const warnings = new Set(media.warnings);
  const analyzer = await MusicAnalyzer.create(media.sampleRate);
  for await (const block of decodeAudio(path, media, { signal, warn: (warning) => warnings.add(warning) })) {
    analyzer.push(block);
  }
  return { ...analyzer.finish(), durationSeconds: media.durationSeconds, warnings: [...warnings] };
}
