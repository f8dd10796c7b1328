import { Inject } from '@nestjs/common';
import { z } from 'zod';
import { parsePriceList } from '#domain';
import { commaSeparated, httpUrl, platformConfigSchema, portNumber, positiveInteger } from '#platform';
import { accountConfigShape } from './account/account-config.ts';
import { adminConfigShape } from './admin/admin-config.ts';
import { authConfigShape, authProductionRules } from './auth/auth-config.ts';
import { billingConfigShape, billingProductionRules } from './billing/billing-config.ts';
import { compatConfigShape } from './compat/compat-config.ts';
import { exportsConfigShape } from './exports/exports-config.ts';
import { outgoingConfigShape, outgoingProductionRules } from './outgoing/outgoing-config.ts';
import { modelsConfigShape } from './models/models-config.ts';
import { outputsConfigShape } from './outputs/outputs-config.ts';
import { rateLimitConfigShape } from './rate-limit/rate-limit-config.ts';
import { samplePackConfigShape } from './sample-packs/sample-pack-config.ts';
import { corsConfigShape } from './security/cors.ts';
import { enforceInProduction, type ProductionRule } from './security/production-rules.ts';
import { separateConfigShape } from './separate/separate-config.ts';
import { threadsConfigShape } from './threads/threads-config.ts';
import { webhooksConfigShape, webhooksProductionRules } from './webhooks/webhooks-config.ts';

const settingsSchema = platformConfigSchema.extend({
  HOST: z.string().default('127.0.0.1').describe('The address to listen on; `0.0.0.0` in a container.'),
  PORT: portNumber().default(4400).describe('The port to listen on.'),
  PUBLIC_URL: httpUrl()
    .transform((url) => url.replace(/\/+$/, ''))
    .describe('The address at which users reach the service.'),
  ADMIN_EMAILS: commaSeparated(z.string().toLowerCase())
    .default([])
    .describe('Comma-separated. A user with one of these emails, verified, is an admin.'),
  ...authConfigShape,
  ...accountConfigShape,
  ...rateLimitConfigShape,
  ...corsConfigShape,

  SQS_SEPARATION_DLQ_URL: httpUrl().describe("The separation queue's dead-letter queue."),
  SQS_MEDIA_DLQ_URL: httpUrl().describe("The media queue's dead-letter queue."),

  PRICE_TIERS: z
    .string()
    .transform((text, context) => {
      const prices = parsePriceList(text);
      if (!prices) context.addIssue('must be rising `seconds:credits` pairs, such as 30:1,120:2,300:4');
      return prices ?? z.NEVER;
    })
    .prefault('30:1,120:2,300:4')
    .describe('`seconds:credits` pairs. Past the last, its price applies again for each such length started.'),
  ...billingConfigShape,
  ...modelsConfigShape,
  ...samplePackConfigShape,
  ...exportsConfigShape,
  ...outputsConfigShape,
  ...threadsConfigShape,
  JOB_STREAMS_PER_USER: positiveInteger()
    .default(100)
    .describe('Progress streams that one user may have open, on each replica.'),
  LINK_LIFETIME_SECONDS: positiveInteger().max(604_800).default(900).describe('How long download links work.'),
  UPLOAD_LINK_LIFETIME_SECONDS: positiveInteger().max(604_800).default(3600).describe('How long part URLs work.'),
  UPLOAD_LIFETIME_HOURS: positiveInteger().default(24).describe('After this, an unfinished upload is aborted.'),
  PROBE_WAIT_SECONDS: z.coerce
    .number()
    .min(0)
    .default(15)
    .describe('How long completing an upload waits for the probe before it answers 202.'),
  ...separateConfigShape,
  ...compatConfigShape,
  ...webhooksConfigShape,
  ...outgoingConfigShape,
  HOUSEKEEPING_SECONDS: positiveInteger().default(5).describe('How often expired leases and lost messages are sought.'),
  REWAKE_SECONDS: positiveInteger()
    .default(90)
    .describe('How long a task waits before its message may be sent again. Keep it above the lag of SQS counts.'),
  ...adminConfigShape,
});

export type ApiConfig = z.output<typeof settingsSchema>;

/** Every feature's conditions for starting in production. */
const PRODUCTION_RULES: ProductionRule<ApiConfig>[] = [
  authProductionRules,
  billingProductionRules,
  outgoingProductionRules,
  webhooksProductionRules,
];

export const apiConfigSchema = settingsSchema.superRefine(enforceInProduction(PRODUCTION_RULES));

export const API_CONFIG = Symbol('ApiConfig');

export const InjectConfig = (): ParameterDecorator => Inject(API_CONFIG);
