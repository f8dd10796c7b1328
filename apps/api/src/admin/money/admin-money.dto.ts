import { z } from 'zod';
import { ledgerEntrySchema } from '../../account/account.dto.ts';
import { paymentRefundSchema, purchaseSchema } from '../../billing/billing.dto.ts';
import { reasonSchema } from '../admin.dto.ts';

export const refundSchema = z
  .strictObject({
    job_id: z.guid().optional().describe("Returns a job's credits. An unfinished job is cancelled."),
    purchase_id: z.guid().optional().describe('Returns money through Stripe, and takes back the credits it bought.'),
    amount_cents: z.int().positive().max(1e9).optional().describe('For a purchase. By default all that is left of it.'),
    reason: reasonSchema,
  })
  .refine((body) => (body.job_id === undefined) !== (body.purchase_id === undefined), 'Give job_id or purchase_id')
  .refine((body) => !(body.job_id && body.amount_cents), "amount_cents is for purchases: a job's refund is whole");

export const refundResultSchema = z
  .object({
    user_id: z.uuid(),
    balance: z.int().describe("The user's, afterwards."),
    job: z
      .object({
        job_id: z.uuid(),
        credits: z.int(),
        already_refunded: z.boolean().describe('True if this request changed nothing.'),
      })
      .nullable(),
    purchase: purchaseSchema.nullable(),
    refund: paymentRefundSchema.nullable(),
  })
  .meta({ id: 'RefundResult' });

export const grantSchema = z.strictObject({
  user_id: z.guid(),
  credits: z.int().min(1).max(100_000),
  reason: reasonSchema,
});

export const clawbackSchema = grantSchema.extend({
  allow_debt: z.boolean().default(false).describe('Take them even if the balance then falls below zero.'),
});

export const grantResultSchema = z
  .object({ user_id: z.uuid(), balance: z.int(), entry: ledgerEntrySchema })
  .meta({ id: 'GrantResult' });

export type RefundDto = z.infer<typeof refundSchema>;
export type RefundResultDto = z.infer<typeof refundResultSchema>;
export type GrantDto = z.infer<typeof grantSchema>;
export type ClawbackDto = z.infer<typeof clawbackSchema>;
export type GrantResultDto = z.infer<typeof grantResultSchema>;
