import { type DrumAnalysis, type DrumEdit, drumHitId, DRUM_LABELS, drumSettingsSchema } from '#domain';

/** Hits of three classes on each onset, in 12 clusters, with made-up measures that are the same on every run. */
export function denseAnalysis(seconds: number, onsetsPerSecond: number): DrumAnalysis {
  const vary = (seed: number, steps: number): number => ((seed * 7919) % 10_007) % steps;
  const clusters = Array.from({ length: 12 }, (_, at) => ({ id: at + 1, label: DRUM_LABELS[at % 3] ?? 'kick' }));
  const hits = Array.from({ length: 3 * seconds * onsetsPerSecond }, (_, at) => {
    const time = Math.round((Math.floor(at / 3) / onsetsPerSecond) * 1e6) / 1e6;
    const [cluster, label] = [(at % 12) + 1, DRUM_LABELS[at % 3] ?? 'kick'];
    return {
      ...{ id: drumHitId(time, label), time, label, cluster, velocity: 1 + vary(at, 127) },
      timbre: Array.from({ length: 12 }, (_, band) => -vary(at * 12 + band, 300) / 10),
      ...{ confidence: vary(at + 1, 100) / 100, cleanliness: vary(at + 2, 100) / 100 },
      length_seconds: 0.03 + vary(at + 3, 200) / 1000,
    };
  });
  return {
    ...{ settings: drumSettingsSchema.parse({}), duration_seconds: seconds, sample_rate: 44_100, sensitivity: 0.5 },
    ...{ bpm: 120, hits, clusters, empty_reason: null, warnings: [], timings: [] },
  };
}

export const repeat = (times: number, edits: (round: number) => DrumEdit[]): DrumEdit[] =>
  Array.from({ length: times }, (_, round) => edits(round)).flat();

/** Piles added hits into cluster 1, by default of a `denseAnalysis`: each merge frees their class for another at the same time. */
export const piledHits = (count: number, times: number, firstNewCluster = 13): DrumEdit[] =>
  repeat(count, (round) => [
    { type: 'add_hit', time: (round % times) * 0.031, to: { new: 'other' } },
    { type: 'merge', cluster: firstNewCluster + round, into: 1 },
  ]);

export const draws = (count: number): DrumEdit[] => repeat(count, () => [{ type: 'draw', cluster: 1 }]);

/** Each draw has to rank cluster 1 afresh. */
export const rerankings = (count: number): DrumEdit[] =>
  repeat(count, (round) => [{ type: round % 2 ? 'restore' : 'suppress', hits: ['k0'] }, ...draws(1)]);
