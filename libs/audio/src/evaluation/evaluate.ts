import { tmpdir } from 'node:os';
import { type SeparationOptions, type SeparationPlan, StemhouseError, type StemName } from '#domain';
import { createScratchFolder } from '../output/scratch-folder.ts';
import type { Separator } from '../separation/separator.ts';
import { findTracks, type Track } from './find-tracks.ts';
import { medianOf, sumOf } from './frame-scores.ts';
import { referenceOf, scoreTrack, type TrackScores } from './score-track.ts';

export interface EvaluationRequest {
  /** In MUSDB18-HQ's layout. */
  directory: string;
  separator: Pick<Separator, 'separate'>;
  options: SeparationOptions;
  /** Made from `options` and the separator's models. */
  plan: SeparationPlan;
  signal?: AbortSignal | undefined;
  /** With the share of all tracks that is done. */
  onProgress?: (fraction: number) => void;
}

export interface TrackScore extends TrackScores {
  name: string;
  /** Over its stems that are not silent. */
  meanSdr: number | null;
  durationSeconds: number;
  /** Without loading the models and without scoring. */
  separationSeconds: number;
}

export interface Summary {
  mean: number;
  median: number;
  count: number;
}

export interface Evaluation {
  tracks: TrackScore[];
  failures: { name: string; error: StemhouseError }[];
  stems: Partial<Record<StemName, Summary>>;
  /** Over every stem of every track. */
  overall: Summary | undefined;
  /** As papers give it: for each stem the median over the tracks, and overall the mean of those medians. */
  museval: { stems: Partial<Record<StemName, number>>; overall: number | null };
  worstTracks: TrackScore[];
  /** Seconds of work for a second of audio. */
  realTimeFactor: number | null;
}

const WORST_TRACKS = 3;

function summarise(scores: (number | null | undefined)[]): Summary | undefined {
  const numbers = scores.filter((score) => typeof score === 'number');
  const median = medianOf(numbers);
  return median === null ? undefined : { mean: sumOf(numbers) / numbers.length, median, count: numbers.length };
}

async function evaluateTrack(track: Track, request: EvaluationRequest): Promise<TrackScore> {
  const { separator, options, plan, signal, onProgress } = request;
  const references = new Map(
    plan.outputs.flatMap((output) => {
      const reference = referenceOf(track, output);
      return reference ? [[output.name, reference] as const] : [];
    }),
  );
  if (references.size === 0) {
    throw new StemhouseError(
      'not_found',
      `It has no true stem for ${plan.outputs.map(({ name }) => name).join(', ')}.`,
    );
  }
  await using scratch = await createScratchFolder(tmpdir());
  const result = await separator.separate({
    inputPath: track.mixture,
    outputDirectory: scratch.path,
    // Floating point, so that rounding is not counted against the model.
    options: { ...options, format: 'wav', bit_depth: 32 },
    plan,
    signal,
    onProgress,
  });
  const scores = await scoreTrack(references, result, signal);
  return {
    name: track.name,
    ...scores,
    meanSdr: summarise(Object.values(scores.sdr))?.mean ?? null,
    durationSeconds: result.durationSeconds,
    separationSeconds: result.timings.totalSeconds - result.timings.startSeconds,
  };
}

/** Separates every track and scores it against its true stems. A track with bad files does not stop the others. */
export async function evaluate(request: EvaluationRequest): Promise<Evaluation> {
  const found = await findTracks(request.directory);
  const tracks: TrackScore[] = [];
  const failures: Evaluation['failures'] = [];
  for (const [index, track] of found.entries()) {
    const onProgress = (fraction: number): void => request.onProgress?.((index + fraction) / found.length);
    try {
      tracks.push(await evaluateTrack(track, { ...request, onProgress }));
    } catch (error) {
      if (!(error instanceof StemhouseError) || error.httpStatus >= 500) throw error;
      failures.push({ name: track.name, error });
    }
  }

  const stems: Evaluation['stems'] = {};
  const medians: Evaluation['museval']['stems'] = {};
  for (const { name } of request.plan.outputs) {
    const summary = summarise(tracks.map(({ sdr }) => sdr[name]));
    if (summary) stems[name] = summary;
    const median = summarise(tracks.map(({ musevalSdr }) => musevalSdr[name]))?.median;
    if (median !== undefined) medians[name] = median;
  }
  const audioSeconds = sumOf(tracks.map(({ durationSeconds }) => durationSeconds));
  return {
    tracks,
    failures,
    stems,
    overall: summarise(tracks.flatMap(({ sdr }) => Object.values(sdr))),
    museval: { stems: medians, overall: summarise(Object.values(medians))?.mean ?? null },
    worstTracks: tracks
      .filter(({ meanSdr }) => meanSdr !== null)
      .sort((first, second) => first.meanSdr! - second.meanSdr!)
      .slice(0, WORST_TRACKS),
    realTimeFactor: audioSeconds > 0 ? sumOf(tracks.map((track) => track.separationSeconds)) / audioSeconds : null,
  };
}
