import { z } from 'zod';
import { drumSettingsSchema } from './settings.ts';

export const DRUM_LABELS = ['kick', 'snare', 'hihat', 'tom', 'cymbal', 'other'] as const;
export type DrumLabel = (typeof DRUM_LABELS)[number];

export const DRUM_LABEL_NAMES: Record<DrumLabel, string> = {
  kick: 'kick',
  snare: 'snare',
  hihat: 'hi-hat',
  tom: 'tom',
  cymbal: 'cymbal',
  other: 'other',
};

export const DRUM_STAGES = ['decode', 'onsets', 'classify', 'cluster'] as const;
export type DrumStage = (typeof DRUM_STAGES)[number];

/** Hits closer together than this are heard as one onset. */
export const SAME_ONSET_SECONDS = 0.03;

export const drumHitSchema = z.object({
  id: z.string().describe('Opaque, and unique in its pack.'),
  time: z.number().describe('Of the transient, in seconds. Instruments struck together are hits with the same time.'),
  label: z.enum(DRUM_LABELS),
  confidence: z.number().describe('From 0 to 1: how sure the label is.'),
  velocity: z.int().describe('From 1 to 127. Amplitude goes with its square, and 127 is the hardest of the class.'),
  cluster: z.int(),
  timbre: z.array(z.number()).describe('Decibels, independent of level. Empty for a hit that was added in review.'),
  cleanliness: z.number().describe('From 0 to 1: how free the hit is of other sounds, before, under and after it.'),
  length_seconds: z.number().describe('Until it has died away or the next onset comes.'),
});

export const drumAnalysisSchema = z.object({
  settings: drumSettingsSchema,
  duration_seconds: z.number().describe('In a partial result, how much has been heard so far.'),
  sample_rate: z.int(),
  sensitivity: z.number().describe('The one that was used, whether tuned or given.'),
  bpm: z.number().nullable().describe('Null where there is no steady beat.'),
  hits: z.array(drumHitSchema).describe('In order of time.'),
  clusters: z.array(z.object({ id: z.int(), label: z.enum(DRUM_LABELS) })),
  empty_reason: z.string().nullable().describe('A sentence saying why there are no hits, or null if there are some.'),
  warnings: z.array(z.string()),
  timings: z.array(z.object({ stage: z.string(), seconds: z.number() })),
});

export type DrumHit = z.output<typeof drumHitSchema>;
export type DrumAnalysis = z.output<typeof drumAnalysisSchema>;
export type StageTiming = DrumAnalysis['timings'][number];

/** Made of the time and class, so that an edit meant for another recording names no hit in this one. */
export function drumHitId(time: number, label: DrumLabel): string {
  return `${label[0]}${Math.round(time * 1000)}`;
}

export function compareHits(a: DrumHit, b: DrumHit): number {
  return a.time - b.time || DRUM_LABELS.indexOf(a.label) - DRUM_LABELS.indexOf(b.label);
}

export function hitsByCluster<Hit extends DrumHit>(hits: readonly Hit[]): Map<number, Hit[]> {
  const groups = new Map<number, Hit[]>();
  for (const hit of hits) {
    if (!groups.get(hit.cluster)?.push(hit)) groups.set(hit.cluster, [hit]);
  }
  return groups;
}
