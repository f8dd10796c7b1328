import { z } from 'zod';
import { parseCreditPacks } from '#domain';
import { type CheckoutMode, httpUrl, positiveInteger } from '#platform';
import type { ProductionFault } from '../security/production-rules.ts';

/** The key of the local test checkout begins so. */
const STAND_IN_KEY_PREFIX = 'sk_test_local_';

/** Stripe counts these in whole units, and other currencies in hundredths. */
const WHOLE_UNIT_CURRENCIES = 'bif clp djf gnf jpy kmf krw mga pyg rwf vnd vuv xaf xof xpf'.split(' ');

/** Pages show amounts by `Intl`. Where it and Stripe disagree on the smallest unit, a price would be 100 times off. */
function isUsableCurrency(currency: string): boolean {
  if (!Intl.supportedValuesOf('currency').includes(currency.toUpperCase())) return false;
  const { maximumFractionDigits } = new Intl.NumberFormat('en', { style: 'currency', currency }).resolvedOptions();
  return maximumFractionDigits === (WHOLE_UNIT_CURRENCIES.includes(currency) ? 0 : 2);
}

export const billingConfigShape = {
  STRIPE_SECRET_KEY: z
    .string()
    .trim()
    .regex(/^[sr]k_(test|live)_\w+$/, 'must be a secret or restricted key, such as sk_live_… or rk_test_…')
    .optional()
    .describe('A secret or restricted key. Without one, credits cannot be bought.'),
  STRIPE_WEBHOOK_SECRET: z
    .string()
    .trim()
    .regex(/^whsec_\S+$/, 'must begin with whsec_')
    .optional()
    .describe("The signing secret of Stripe's webhook endpoint. Production needs it with the key."),
  STRIPE_API_URL: httpUrl().optional().describe('A stand-in for Stripe. `serve` sets it; production refuses it.'),
  CREDIT_PACKS: z
    .string()
    .transform((text, context) => {
      const packs = parseCreditPacks(text);
      if (!packs) context.addIssue('must be `id:credits:cents` with distinct lower-case ids, such as starter:40:500');
      return packs ?? z.NEVER;
    })
    .prefault('starter:40:500,musician:160:1900,studio:480:5400')
    .describe("`id:credits:cents` for each pack on sale. Cents are the currency's smallest unit."),
  BILLING_CURRENCY: z
    .string()
    .trim()
    .toLowerCase()
    .refine(isUsableCurrency, 'must be the code of a currency counted in hundredths or whole units, such as eur or jpy')
    .default('usd')
    .describe('The currency of the packs.'),
  BILLING_SWEEP_SECONDS: positiveInteger()
    .default(60)
    .describe('How often Stripe is asked for payments, refunds and disputes whose webhook never came.'),
  CHECKOUT_MAX_OPEN: positiveInteger()
    .default(10)
    .describe('Checkouts that one user may have open. Each lasts two hours.'),
  STRIPE_CALLS_PER_USER: positiveInteger()
    .default(30)
    .describe('How often in a minute one user may have Stripe asked for a checkout, and as often about a purchase.'),
  STRIPE_READS_PER_MINUTE: positiveInteger()
    .default(600)
    .describe("Purchases read from Stripe in a minute for all users' polling together, and as many for the sweep."),
};

export type BillingConfig = z.output<z.ZodObject<typeof billingConfigShape>>;

/** True if buyers pay real money. */
export function hasLiveStripeKey({ STRIPE_SECRET_KEY }: BillingConfig): boolean {
  return /^[sr]k_live_/.test(STRIPE_SECRET_KEY ?? '');
}

export function checkoutModeOf(config: BillingConfig): CheckoutMode | undefined {
  if (!config.STRIPE_SECRET_KEY) return undefined;
  if (config.STRIPE_API_URL) return 'local';
  return hasLiveStripeKey(config) ? 'live' : 'test';
}

/** Having no Stripe settings at all is allowed: an admin can grant credits. */
export function* billingProductionRules(config: BillingConfig): Iterable<ProductionFault<BillingConfig>> {
  const { STRIPE_SECRET_KEY: key, STRIPE_WEBHOOK_SECRET: secret } = config;
  if (config.STRIPE_API_URL) yield ['STRIPE_API_URL', 'must not be set'];
  if (key?.startsWith(STAND_IN_KEY_PREFIX)) yield ['STRIPE_SECRET_KEY', 'must not be the local test checkout'];
  if (key && !secret) yield ['STRIPE_WEBHOOK_SECRET', 'is required with STRIPE_SECRET_KEY'];
  if (secret && !key) yield ['STRIPE_SECRET_KEY', 'is required with STRIPE_WEBHOOK_SECRET'];
}
