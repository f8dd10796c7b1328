import { z } from 'zod';
import { PLANS } from '#domain';
import { reasonSchema } from '../admin.dto.ts';

export const planChangeSchema = z.strictObject({
  plan: z.enum(PLANS).nullable().describe("Null lets the user's purchases decide again."),
  reason: reasonSchema,
});

export const revocationSchema = z.strictObject({
  key_id: z.guid().optional().describe('By default, every key.'),
  end_sessions: z.boolean().default(false).describe('Also sign the user out everywhere.'),
  reason: reasonSchema,
});

export const revocationResultSchema = z
  .object({ revoked_keys: z.int(), ended_sessions: z.int() })
  .meta({ id: 'RevocationResult' });

export type PlanChangeDto = z.infer<typeof planChangeSchema>;
export type RevocationDto = z.infer<typeof revocationSchema>;
export type RevocationResultDto = z.infer<typeof revocationResultSchema>;
