import type { Evaluation } from '#audio';
import type { EvaluateFlags, Floor } from './evaluate.command.ts';

interface Figure {
  title: string;
  stems: [stem: string, sdr: number | undefined][];
  overall: number | null | undefined;
}

function missedFloors({ title, stems, overall }: Figure, floors: Floor[] = []): string[] {
  return floors.flatMap(({ stem, sdr }) => {
    const score = stem === undefined ? overall : new Map(stems).get(stem);
    const subject = stem ?? 'all stems';
    if (typeof score !== 'number') return `There is no score for ${subject} to hold against the floor of ${sdr} dB.`;
    return score < sdr ? `The ${title} of ${subject} is ${score.toFixed(3)} dB, under the floor of ${sdr} dB.` : [];
  });
}

function missedSpeed(factor: number | null, limit: number | undefined): string[] {
  if (limit === undefined) return [];
  if (factor === null) return [`There is no real-time factor to hold against the limit of ${limit}.`];
  return factor > limit ? [`The real-time factor is ${factor.toPrecision(4)}, over the limit of ${limit}.`] : [];
}

/** A sentence for each gate that the result does not pass. A gate with nothing to measure is not passed. */
export function missedGates({ stems, overall, museval, realTimeFactor }: Evaluation, flags: EvaluateFlags): string[] {
  const means = Object.entries(stems).map(([stem, summary]): Figure['stems'][number] => [stem, summary?.mean]);
  const medians = Object.entries(museval.stems);
  return [
    ...missedFloors({ title: 'mean SDR', stems: means, overall: overall?.mean }, flags.minSdr),
    ...missedFloors({ title: 'median SDR', stems: medians, overall: museval.overall }, flags.minMedianSdr),
    ...missedSpeed(realTimeFactor, flags.maxRealTimeFactor),
  ];
}
