import { z } from 'zod';
import { DRUM_LABELS, drumAnalysisSchema, drumHitSchema } from './analysis.ts';

export const packHitSchema = drumHitSchema.extend({
  accepted: z.boolean(),
  suppressed: z.boolean().describe('Left out of every export.'),
  added: z.boolean().describe('Added in review.'),
  placed: z.boolean().describe('Put in its cluster in review, rather than by its timbre.'),
});

export const drumSampleSchema = z.object({
  hit: z.string().describe('The hit that it is cut from.'),
  start_seconds: z.number().describe('In the drum stem.'),
  length_seconds: z.number(),
  lead_seconds: z.number().describe('From its start to the transient. Below zero if the attack is trimmed off.'),
  velocity: z.int().describe('The velocity at which it plays at its own level.'),
  trimmed: z.boolean(),
  use_alternate: z.boolean(),
});

export const packClusterSchema = z.object({
  id: z.int(),
  label: z.enum(DRUM_LABELS),
  name: z.string().describe('Such as `snare-2`: the name of its files. It changes with the label.'),
  note: z.int().describe('Its General MIDI note.'),
  variant: z.int().describe('Above 0 where a class has more clusters than notes, so that this one shares its note.'),
  hit_count: z.int().describe('Without those that are suppressed.'),
  locked: z.boolean(),
  favorite: z.boolean(),
  sample: drumSampleSchema.nullable().describe('Null while every hit is suppressed.'),
});

/** An analysis with its edits applied. */
export const drumPackSchema = drumAnalysisSchema.extend({
  hits: z.array(packHitSchema).describe('In order of time.'),
  clusters: z.array(packClusterSchema).describe('In order of class.'),
  edit_count: z.int().describe('The edits that stand, each of which can be undone.'),
  can_redo: z.boolean(),
});

export type PackHit = z.output<typeof packHitSchema>;
export type DrumSample = z.output<typeof drumSampleSchema>;
export type PackCluster = z.output<typeof packClusterSchema>;
export type DrumPack = z.output<typeof drumPackSchema>;

export type PackSummary = {
  hit_count: number;
  sample_count: number;
  bpm: number | null;
  empty_reason: string | null;
  warnings: string[];
};

export function summarizePack({ hits, clusters, bpm, empty_reason, warnings }: DrumPack): PackSummary {
  return {
    hit_count: hits.filter(({ suppressed }) => !suppressed).length,
    sample_count: clusters.filter(({ sample }) => sample).length,
    bpm,
    empty_reason,
    warnings,
  };
}
