import { hash } from 'node:crypto';
import { z } from 'zod';
import { type Entry, fromJsonSchema, objectOf, samplesAccepted, type Shape, type Surface } from './shape.ts';

/** Values in a setting's own syntax. They stay put, so that a change of default is not taken for a narrowing. */
const OWN_SAMPLES: Partial<Record<string, string[]>> = {
  PRICE_TIERS: ['30:1,120:2,300:4', '60:1'],
  CREDIT_PACKS: ['starter:40:500,odd-lot:7:999'],
  BILLING_CURRENCY: ['usd', 'EUR', 'jpy'],
  WORKER_QUEUES: ['separation', 'media', 'separation, media'],
  STRIPE_SECRET_KEY: ['sk_live_1', 'sk_test_1', 'rk_live_1'],
  STRIPE_WEBHOOK_SECRET: ['whsec_1'],
};

/** Only parsed: nothing is started with it. */
const LEAST_PRODUCTION = {
  DATABASE_URL: 'postgres://database.example.com/stemhouse',
  AWS_REGION: 'us-east-2',
  S3_BUCKET: 'media',
  SQS_SEPARATION_QUEUE_URL: 'https://queues.example.com/separation',
  SQS_MEDIA_QUEUE_URL: 'https://queues.example.com/media',
  SQS_SEPARATION_DLQ_URL: 'https://queues.example.com/separation-dead-letter',
  SQS_MEDIA_DLQ_URL: 'https://queues.example.com/media-dead-letter',
  PUBLIC_URL: 'https://stems.example.com',
  OIDC_ISSUER: 'https://id.example.com',
  OIDC_CLIENT_ID: 'stemhouse',
  SESSION_SECRET: hash('sha256', 'session'),
  WORKER_QUEUES: 'separation,media',
};

const DEPLOYMENTS = {
  'production with the fewest settings': LEAST_PRODUCTION,
  'production with payments': {
    ...LEAST_PRODUCTION,
    STRIPE_SECRET_KEY: `sk_live_${hash('sha256', 'key')}`,
    STRIPE_WEBHOOK_SECRET: `whsec_${hash('sha256', 'events')}`,
  },
};

export const describeInput = (schema: z.ZodType): Shape =>
  fromJsonSchema(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any', metadata: z.registry() }));

function shapeOfSetting(name: string, schema: z.ZodType): Shape {
  const declared = { ...describeInput(schema), default: undefined };
  const isExact = declared.enum ?? (declared.type === 'integer' || declared.type === 'number');
  return isExact ? declared : samplesAccepted((text) => schema.safeParse(text).success, OWN_SAMPLES[name]);
}

export function describeSettings(program: string, schema: z.ZodObject): Surface {
  const settings = Object.entries<z.ZodType>(schema.shape).map(
    ([name, setting]) => [name, shapeOfSetting(name, setting), !setting.safeParse(undefined).success] as const,
  );
  const deployments = Object.entries(DEPLOYMENTS).map(([name, environment]): Entry => {
    const refused = schema.safeParse(environment).error?.issues.map(({ path }) => String(path[0])) ?? [];
    return ['accepts', `${program} in ${name}`, objectOf(refused.map((setting) => [setting, {}, true]))];
  });
  return [['accepts', `${program} settings`, objectOf(settings)], ...deployments];
}
