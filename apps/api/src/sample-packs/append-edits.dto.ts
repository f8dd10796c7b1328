import { z } from 'zod';
import { drumEditSchema, MAX_EDITS_IN_A_REQUEST, sendableCount } from '#domain';

export const appendEditsSchema = z.strictObject({
  base_revision: z.int().min(0).describe('The revision that these edits were made on.'),
  edits: z
    .array(drumEditSchema)
    .min(1)
    .refine(
      (edits) => sendableCount(edits) === edits.length,
      `At most ${MAX_EDITS_IN_A_REQUEST}, with any undo or redo first`,
    )
    .describe(`At most ${MAX_EDITS_IN_A_REQUEST}. Any undo or redo comes before the others.`),
});

export type AppendEditsDto = z.infer<typeof appendEditsSchema>;
