import { z } from 'zod';
import { type Plan, PLANS } from '#domain';
import { type LedgerEntry, LedgerKind, limitsOf, type MediaAsset, type PlatformConfig, SignupHold } from '#platform';
import { pageQuerySchema, pageSchema } from '../http/pagination.ts';
import { timestamp } from '../http/parameters.ts';

const limitsSchema = z
  .object({ max_upload_bytes: z.int(), max_duration_seconds: z.int(), max_unfinished_jobs: z.int() })
  .meta({ id: 'PlanLimits' });

export const profileSchema = z
  .object({
    id: z.uuid(),
    subject: z.string().describe('Your id at the identity provider.'),
    email: z.string().nullable(),
    email_verified: z.boolean().describe('As the provider said at your last sign-in.'),
    name: z.string().nullable(),
    plan: z.enum(PLANS),
    is_admin: z.boolean(),
    signup_credits_withheld: z
      .enum(SignupHold)
      .nullable()
      .describe('Why you have had no sign-up credits. They come at the first sign-in at which it no longer holds.'),
    limits: limitsSchema,
    created_at: timestamp(),
  })
  .meta({ id: 'Profile' });

export const creditsSchema = z
  .object({ balance: z.int().describe('Below zero after a clawback, which blocks new jobs until it is settled.') })
  .meta({ id: 'Credits' });

export const ledgerEntrySchema = z
  .object({
    id: z.string(),
    kind: z.enum(LedgerKind),
    amount: z.int().describe('Positive when credits were added.'),
    balance_after: z.int(),
    description: z.string(),
    job_id: z.uuid().nullable(),
    filename: z.string().nullable().describe("The job's file. Null once that is deleted."),
    created_at: timestamp(),
  })
  .meta({ id: 'LedgerEntry' });

export const ledgerPageSchema = pageSchema(ledgerEntrySchema);

export const ledgerQuerySchema = pageQuerySchema.extend({
  cursor: z
    .string()
    .regex(/^\d{1,18}$/, 'Not a cursor of this list')
    .transform(BigInt)
    .optional()
    .describe('`next_cursor` of the page before.'),
});

export const pricingSchema = z
  .object({
    tiers: z
      .array(z.object({ up_to_seconds: z.int(), credits: z.int() }))
      .describe('The price of one pass. Past the last tier, its price applies for each such length started.'),
    plans: z.object({ free: limitsSchema, paid: limitsSchema }),
    signup_credits: z.int().describe('Given to a new user with a verified email, once for each mailbox.'),
    original_retention_days: z.int(),
    output_retention_days: z.int(),
  })
  .meta({ id: 'Pricing' });

export type ProfileDto = z.infer<typeof profileSchema>;
export type CreditsDto = z.infer<typeof creditsSchema>;
export type LedgerEntryDto = z.infer<typeof ledgerEntrySchema>;
export type LedgerQuery = z.infer<typeof ledgerQuerySchema>;
export type PricingDto = z.infer<typeof pricingSchema>;

export function presentLimits(plan: Plan, config: PlatformConfig): z.infer<typeof limitsSchema> {
  const limits = limitsOf(plan, config);
  return {
    max_upload_bytes: limits.maxUploadBytes,
    max_duration_seconds: limits.maxDurationSeconds,
    max_unfinished_jobs: limits.maxUnfinishedJobs,
  };
}

/** The name is joined and never written into the ledger, which could not forget it. */
type NamedLedgerEntry = LedgerEntry & { job?: { asset: Pick<MediaAsset, 'filename' | 'deletedAt'> } | null };

export function presentLedgerEntry(entry: NamedLedgerEntry): LedgerEntryDto {
  const asset = entry.job?.asset;
  return {
    id: String(entry.id),
    kind: entry.kind,
    amount: entry.amount,
    balance_after: entry.balanceAfter,
    description: entry.description,
    job_id: entry.jobId,
    filename: asset && !asset.deletedAt ? asset.filename : null,
    created_at: entry.createdAt.toISOString(),
  };
}
