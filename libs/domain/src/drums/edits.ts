import { z } from 'zod';
import { StemhouseError } from '../errors.ts';
import { DRUM_LABELS } from './analysis.ts';

export const SAMPLE_LIMITS = { maxOffsetSeconds: 0.25, minLengthSeconds: 0.01, maxLengthSeconds: 10 } as const;
const MAX_HITS_IN_AN_EDIT = 100_000;

const cluster = z.int().min(1).describe('The id of a cluster.');
const hit = z.string().max(32).describe('The id of a hit.');
const hits = z.array(hit).min(1).max(MAX_HITS_IN_AN_EDIT);
const label = z.enum(DRUM_LABELS);
const destination = z
  .union([cluster, z.strictObject({ new: label })])
  .describe('The id of a cluster, or `{"new": label}` for a new one.');

const edit = <Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  meaning: string,
  shape: Shape,
): z.ZodObject<z.util.Writeable<{ type: z.ZodLiteral<Type> } & Shape>, z.core.$strict> =>
  z.strictObject({ type: z.literal(type), ...shape }).describe(meaning);

export const drumEditSchema = z.discriminatedUnion('type', [
  edit('select', 'Makes a hit the sample of its cluster.', { hit }),
  edit('draw', 'Selects the next best candidate, and after the last the best again.', { cluster }),
  edit('trim', 'Trims or extends a sample, until another hit is selected.', {
    cluster,
    start_offset_seconds: z
      .number()
      .min(-SAMPLE_LIMITS.maxOffsetSeconds)
      .max(SAMPLE_LIMITS.maxOffsetSeconds)
      .describe('From the time of the hit. Below zero starts earlier.'),
    length_seconds: z.number().min(SAMPLE_LIMITS.minLengthSeconds).max(SAMPLE_LIMITS.maxLengthSeconds),
  }),
  edit('use_alternate', 'Plays the averaged alternate in the kit and rebuilds.', { cluster, value: z.boolean() }),
  edit('move', 'Moves hits to a cluster, whose label they take.', { hits, to: destination }),
  edit('merge', 'Moves all of a cluster into another.', { cluster, into: cluster }),
  edit('relabel', 'Gives a cluster and its hits another class.', { cluster, label }),
  edit('lock', 'A locked cluster keeps its hits, label and sample, also when a setting changes.', {
    cluster,
    value: z.boolean(),
  }),
  edit('favorite', 'Marks a sample as a favourite.', { cluster, value: z.boolean() }),
  edit('accept', 'Confirms hits, which takes them off the review queue.', { hits, value: z.boolean() }),
  edit('suppress', 'Leaves hits out of every export, as bleed.', { hits }),
  edit('restore', 'Brings suppressed hits back.', { hits }),
  edit('add_hit', 'Adds an onset that was missed.', {
    time: z.number().min(0).describe('In seconds.'),
    to: destination,
    velocity: z.int().min(1).max(127).optional().describe('By default the median of the cluster.'),
  }),
  edit('undo', 'Takes back the last edit that still stands.', {}),
  edit('redo', 'Brings back the last edit undone, if no other came after it.', {}),
]);

/** An entry of the log, which only ever grows: undo and redo are entries too. */
export type DrumEdit = z.output<typeof drumEditSchema>;
export type DrumChange = Exclude<DrumEdit, { type: 'undo' | 'redo' }>;
export type ClusterDestination = z.output<typeof destination>;

/** The edits of a log that stand, and those that a redo would bring back, the next one last. */
export function resolveUndo(log: readonly DrumEdit[]): { standing: DrumChange[]; undone: DrumChange[] } {
  const standing: DrumChange[] = [];
  const undone: DrumChange[] = [];
  for (const entry of log) {
    if (entry.type === 'undo' || entry.type === 'redo') {
      const [from, to] = entry.type === 'undo' ? [standing, undone] : [undone, standing];
      const change = from.pop();
      if (!change) throw new StemhouseError('invalid_state', `There is nothing to ${entry.type}.`);
      to.push(change);
    } else {
      standing.push(entry);
      undone.length = 0;
    }
  }
  return { standing, undone };
}
