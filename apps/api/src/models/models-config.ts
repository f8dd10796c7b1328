import { z } from 'zod';
import { commaSeparated } from '#platform';

export const modelsConfigShape = {
  MODEL_RIGHTS_HELD: commaSeparated(z.string().toLowerCase())
    .default([])
    .describe(
      'Comma-separated ids of models that you hold the right to sell, although their licence grants none. ' +
        'With a live Stripe key, no other such model is offered.',
    ),
};
