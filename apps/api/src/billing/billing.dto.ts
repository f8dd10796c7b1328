import { z } from 'zod';
import { creditsClawedBack, PURCHASE_STATUSES, totalsOf } from '#domain';
import { CheckoutMode, type PaymentMovement, type Purchase } from '#platform';
import { pageSchema } from '../http/pagination.ts';
import { timestamp } from '../http/parameters.ts';

export type PurchaseWithMovements = Purchase & { movements: PaymentMovement[] };

const cents = (): z.ZodInt => z.int().describe("In the currency's smallest unit.");
const currency = (): z.ZodString => z.string().describe('An ISO 4217 code in lower case.');

export const packsSchema = z
  .object({
    checkout_mode: z
      .enum([...Object.values(CheckoutMode), 'not_configured'])
      .describe("Only `live` takes real money. `local` is the built-in test checkout, `test` is Stripe's test mode."),
    currency: currency(),
    packs: z.array(
      z
        .object({ id: z.string(), name: z.string(), credits: z.int(), amount_cents: cents() })
        .meta({ id: 'CreditPack' }),
    ),
  })
  .meta({ id: 'CreditPacks' });

export const createCheckoutSchema = z
  .strictObject({
    pack_id: z.string().min(1).max(40),
    return_path: z
      .string()
      .max(500)
      // Browsers read a backslash as a slash and drop tabs and line ends, so either could make a path into a host.
      .refine((path) => /^\/(?!\/)[^\\\p{Cc}]*$/u.test(path), 'Must be a path on this site, such as /library')
      .default('/')
      .describe(
        'Where the buyer comes back to. `checkout` (`success` or `cancelled`) and `purchase_id` join its query.',
      ),
  })
  .meta({ id: 'CreateCheckoutSession' });

export const checkoutSchema = z
  .object({ url: z.url().describe('Send the buyer here.'), purchase_id: z.uuid() })
  .meta({ id: 'CheckoutSession' });

export const purchaseSchema = z
  .object({
    id: z.uuid(),
    status: z
      .enum(PURCHASE_STATUSES)
      .describe(
        '`open`: checkout is unfinished. `processing`: a delayed payment is on its way. `paid` stays after a refund.',
      ),
    pack_id: z.string(),
    pack_name: z.string(),
    credits: z.int(),
    credits_clawed_back: z.int().describe('Taken back for refunds and disputes.'),
    amount_cents: cents(),
    refunded_cents: z.int().describe('Pending refunds count; failed ones do not.'),
    disputed_cents: z.int().describe('Withdrawn for disputes and not reinstated.'),
    refundable_cents: z.int().describe('What is left of the payment.'),
    currency: currency(),
    checkout_mode: z.enum(CheckoutMode),
    receipt_url: z
      .url()
      .nullable()
      .describe("Stripe's receipt, once paid. Its links expire; reading the purchase by its id asks for a new one."),
    created_at: timestamp(),
    paid_at: timestamp().nullable(),
  })
  .meta({ id: 'Purchase' });

export const purchasePageSchema = pageSchema(purchaseSchema);

export const paymentRefundSchema = z
  .object({
    id: z.string().describe("Stripe's id for the refund."),
    amount_cents: cents(),
    status: z.enum(['pending', 'succeeded', 'failed']),
  })
  .meta({ id: 'PaymentRefund' });

export const webhookReceiptSchema = z.object({ received: z.literal(true) });

export type PacksDto = z.infer<typeof packsSchema>;
export type CreateCheckoutDto = z.infer<typeof createCheckoutSchema>;
export type CheckoutDto = z.infer<typeof checkoutSchema>;
export type PurchaseDto = z.infer<typeof purchaseSchema>;
export type PaymentRefundDto = z.infer<typeof paymentRefundSchema>;
export type WebhookReceiptDto = z.infer<typeof webhookReceiptSchema>;

export function presentPurchase(purchase: PurchaseWithMovements): PurchaseDto {
  const { movements } = purchase;
  const totals = totalsOf(movements);
  return {
    id: purchase.id,
    status: purchase.status,
    pack_id: purchase.packId,
    pack_name: purchase.packName,
    credits: purchase.credits,
    credits_clawed_back: creditsClawedBack(purchase.credits, movements),
    amount_cents: purchase.amountCents,
    refunded_cents: totals.refundedCents,
    disputed_cents: totals.disputedCents,
    refundable_cents: totals.keptCents,
    currency: purchase.currency,
    checkout_mode: purchase.mode,
    receipt_url: purchase.receiptUrl,
    created_at: purchase.createdAt.toISOString(),
    paid_at: movements.find(({ kind }) => kind === 'payment')?.createdAt.toISOString() ?? null,
  };
}
