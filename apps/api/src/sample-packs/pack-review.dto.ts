import { z } from 'zod';
import { drumAnalysisSchema, drumEditSchema, drumPackSchema } from '#domain';
import { timestamp } from '../http/parameters.ts';

const revision = z.int().describe('Give it as `base_revision` of the next edits.');
const hitIds = z.array(z.string());

export const packLogSchema = z
  .object({
    revision,
    analysis: drumAnalysisSchema.describe('What was found, before any edit.'),
    edits: z.array(drumEditSchema).describe('In order, with every undo and redo.'),
  })
  .meta({ id: 'SamplePackLog' });

export const editReceiptSchema = z.object({ revision }).meta({ id: 'SamplePackRevision' });

const suggestionSchema = z.object({
  id: z.string(),
  title: z.string(),
  reason: z.string(),
  edits: z.array(drumEditSchema).describe('Send these to follow it.'),
  effect: z
    .object({
      summary: z.string(),
      moved_hits: hitIds,
      relabeled_hits: hitIds,
      suppressed_hits: hitIds,
      accepted_hits: hitIds,
      removed_clusters: z.array(z.string()),
      changed_samples: z.array(z.object({ name: z.string(), hit: z.string().nullable() })),
      renamed_clusters: z.array(z.object({ name: z.string(), to: z.string(), note: z.int() })),
    })
    .describe('Everything that it would change.'),
});

export const kitSchema = z
  .object({
    revision,
    ...drumPackSchema.shape,
    review_queue: hitIds.describe('The hits still to be looked at, the least confident first.'),
    suggestions: z.array(suggestionSchema),
  })
  .meta({ id: 'SamplePackKit' });

export const explanationQuerySchema = z.object({
  hit: z.string().max(32).optional().describe('By default the first in the review queue.'),
});

export const explanationSchema = z
  .object({
    hit: z.string(),
    reasons: z.array(z.string()).describe('Plain sentences, the main reason first.'),
    distances: z
      .array(z.object({ cluster: z.int(), name: z.string(), distance_db: z.number() }))
      .describe('From its timbre to the middle of each cluster, the nearest first.'),
    traits: z.array(z.object({ name: z.string(), hit_db: z.number(), cluster_db: z.number() })),
    sounds_with: hitIds.describe('The other hits at the same time.'),
  })
  .meta({ id: 'HitExplanation' });

const link = { url: z.url().describe('Needs no credentials and accepts range requests.'), size_bytes: z.int() };

const trackSchema = z
  .object({
    ...link,
    channels: z.int(),
    sample_format: z.enum(['s16', 's24', 's32', 'f32']).describe('Little-endian, with the channels interleaved.'),
    data_offset_bytes: z.int().describe('Where the samples start in this WAV file.'),
  })
  .meta({ id: 'SamplePackTrack' });

export const packAudioSchema = z
  .object({
    sample_rate: z.int(),
    frames: z.int(),
    expires_at: timestamp().describe('When the links stop working. Ask again for fresh ones.'),
    drums: trackSchema,
    song: trackSchema.nullable().describe('Null if the drums were not separated from a song that was still kept.'),
    stem_gain: z.number().describe('The level of the drums in their own file, against their level in the song.'),
    peaks: z
      .object({ ...link, frames_per_pair: z.int(), full_scale: z.number().describe('The level that 127 stands for.') })
      .describe('Pairs of signed bytes: the lowest and highest sample of each stretch of the drums.'),
  })
  .meta({ id: 'SamplePackAudio' });

export type EditReceiptDto = z.infer<typeof editReceiptSchema>;
export type KitDto = z.infer<typeof kitSchema>;
export type ExplanationQuery = z.infer<typeof explanationQuerySchema>;
export type ExplanationDto = z.infer<typeof explanationSchema>;
export type PackTrackDto = z.infer<typeof trackSchema>;
export type PackAudioDto = z.infer<typeof packAudioSchema>;
