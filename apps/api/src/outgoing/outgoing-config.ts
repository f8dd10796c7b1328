import { z } from 'zod';
import type { ProductionFault } from '../security/production-rules.ts';

export const outgoingConfigShape = {
  OUTGOING_ALLOW_LOOPBACK: z
    .stringbool({ error: 'must be true or false' })
    .default(false)
    .describe(
      'Lets webhooks and `source_url` reach this machine, over HTTP too. `serve` sets it; production refuses it.',
    ),
};

type OutgoingConfig = z.output<z.ZodObject<typeof outgoingConfigShape>>;

export function* outgoingProductionRules(config: OutgoingConfig): Iterable<ProductionFault<OutgoingConfig>> {
  if (config.OUTGOING_ALLOW_LOOPBACK) yield ['OUTGOING_ALLOW_LOOPBACK', 'must be off'];
}
